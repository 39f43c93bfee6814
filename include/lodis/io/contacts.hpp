// Contact lists: two vertices and a time, or a first and a last time, on each row.
#pragma once
#include <lodis/base/push_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <lodis/io/edges/look_alikes.hpp>
#include <lodis/io/formats/foreign.hpp>
#include <lodis/io/names.hpp>
#include <lodis/io/tables/column_finder.hpp>
#include <lodis/io/tables/doubts.hpp>
#include <lodis/io/tables/moments.hpp>
#include <lodis/io/text/time_column.hpp>
#include <lodis/problems/contact.hpp>

namespace lodis::io {

struct contact_list {
  std::vector<contact> contacts{};
  name_list names{};
};

}  // namespace lodis::io

namespace lodis::detail {

constexpr std::int64_t floor_divide(std::int64_t a, std::int64_t b) {
  return a / b - (a % b < 0 ? 1 : 0);
}

inline void doubt_time_column(const table& in) {
  if (looks_time_first(in)) {
    in.start().fail(
        "the first column seems to hold the times; pass --columns t,u,v, or --columns u,v,t if it "
        "does not");
  }
  if (in.width() > 3 && column_profile(in, 3).timestamps() && !column_profile(in, 2).timestamps() &&
      in.holds(3, is_number))
    in.start().fail(
        "the fourth column seems to hold the times; pass --columns u,v,_,t, or --columns u,v,t if "
        "it does not");
}

/// Does someone end one contact just as they begin another, with someone else?
inline void doubt_touching(std::span<const contact> contacts, const time_column& times) {
  using boundary = std::tuple<vertex_id, std::int64_t, vertex_id>;
  std::vector<boundary> starts;
  for (const contact& c : contacts)
    starts.insert(starts.end(), {{c.u, c.first, c.v}, {c.v, c.first, c.u}});
  std::ranges::sort(starts);
  const auto touches = [&](vertex_id v, std::int64_t time, vertex_id partner) {
    const auto first = std::ranges::lower_bound(starts, boundary{v, time, 0});
    const auto last = std::ranges::upper_bound(starts, boundary{v, time, none});
    return first != last && (std::get<2>(*first) != partner || std::get<2>(*(last - 1)) != partner);
  };
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    const contact& c = contacts[i];
    if (c.first < c.last && (touches(c.u, c.last, c.v) || touches(c.v, c.last, c.u))) {
      return times.place_of(2 * i).note(
          "this contact ends just as another begins, and so they clash; with --ends excluded they "
          "do not, and --ends included settles it");
    }
  }
}

/// `times` has one or two for each contact.
inline void label_contacts(std::span<contact> contacts, const time_column& times,
                           const io::read_options& options) {
  const std::vector<std::int64_t> seconds = times.seconds(options);
  const std::size_t step = seconds.size() > contacts.size() ? 2 : 1;
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    contacts[i].first = seconds[i * step];
    contacts[i].last = seconds[i * step + step - 1];
    if (contacts[i].last < contacts[i].first)
      times.place_of(i * step).fail("the interval ends before it starts");
  }
  if (step == 2 && options.ends.empty()) doubt_touching(contacts, times);
  for (contact& c : contacts) {
    if (options.ends == "excluded" && c.first < c.last) --c.last;
    c.first = floor_divide(c.first, options.resolution);
    c.last = floor_divide(c.last, options.resolution);
  }
}

}  // namespace lodis::detail

namespace lodis::io {

/// A time t becomes the label floor(t / resolution); dates count in seconds. A row with an end
/// has every label from its start's to its end's; see `read_options::ends`. A contact of a vertex
/// with itself is dropped. Throws read_error; adds to `file.notes`.
inline contact_list read_contacts(source& file, const read_options& options = {}) {
  using detail::role;
  if (options.resolution < 1) detail::place{&file}.fail("--resolution must be at least 1");
  detail::refuse_foreign_formats(file);
  constexpr std::array needed{role::u, role::v, role::time};
  detail::table in(detail::table_opener(file, options).rows(), options);
  detail::column_map columns = detail::columns_of(in, needed, options);
  if (!columns.is_chosen() && in.header().empty()) detail::doubt_time_column(in);
  detail::moment_columns moments(in, columns);
  columns.note_unused(moments.count() == 1 ? "an interval has the columns u,v,start,end, and "
                                           : "");

  contact_list found;
  const std::size_t direct_limit = file.text.size() / 2 + 1024;
  detail::name_index index(found.names, direct_limit);
  detail::name_index second_side(found.names, direct_limit);
  const bool two_sided = detail::konect_kind(file.text) == "bip";
  detail::time_column times;
  detail::occurrences ruled_out;
  for (detail::table_row fields; in.next(fields);) {
    const std::string_view u = in.field(fields, columns[role::u]);
    const std::string_view v = in.field(fields, columns[role::v]);
    in.doubt_comments(v);
    if (!columns.is_chosen() && fields.size() > std::max(in.width(), in.header().size()))
      in.here().fail("this line has ", fields.size(), " fields where others have ", in.width(),
                     "; --columns ignores further ones");
    if (std::ranges::any_of(columns.verdicts(),
                            [&](const auto& verdict) { return verdict.rules_out(fields); })) {
      ruled_out.add(u, in.here());
      continue;
    }
    found.contacts.push_back(
        {.u = index.intern(u), .v = (two_sided ? second_side : index).intern(v)});
    for (std::size_t i = 0; i < moments.count(); ++i) times.add(moments.text(fields, i), in.here());
  }
  ruled_out.note(" has a contact that is marked as a conflict or as not allowed, and is left out");
  detail::label_contacts(found.contacts, times, options);
  detail::note_look_alikes(found.names, file);
  detail::note_lists(found.names, file);
  const std::size_t loops =
      std::erase_if(found.contacts, [](const contact& c) { return c.u == c.v; });
  if (loops > 0) detail::place{&file}.note("dropped ", loops, " contacts of a vertex with itself");
  return found;
}

}  // namespace lodis::io

#include <lodis/base/pop_macros.hpp>
