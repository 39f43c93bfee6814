// Names the formats that lodis does not read, so that none is taken for a table.
#pragma once

#include <string>
#include <string_view>

#include <lodis/io/source.hpp>

namespace lodis::detail {

/// Goes by the first lines. Throws read_error, with what to do next.
inline void refuse_foreign_formats(io::source& file) {
  constexpr std::string_view through_networkx =
      ", which lodis does not read; load it with networkx, and save it with write_edgelist";
  const place whole{&file};
  const std::string opening = lowered(std::string_view(file.text).substr(0, 4096));
  const auto has = [&](std::string_view text) { return opening.find(text) != std::string::npos; };
  if (has("# number alternatives:") ||
      is_one_of(ending_of(file.name), ".soc .soi .toc .toi .cat")) {
    whole.fail(
        "a PrefLib file, which lodis does not read; write a row for each voter, with a name and "
        "then the choices, and pass --format ranks");
  }
  std::string_view rest = opening;
  std::string_view first;
  while (!rest.empty() && (first.empty() || first.starts_with('#') || first.starts_with('%') ||
                           first.starts_with("//")))
    first = trimmed(take_until(rest, '\n'));
  if (first.starts_with('<') &&
      (has("<?xml") || has("<graphml") || has("<gexf") || has("<html") || has("<table"))) {
    if (has("<graphml")) whole.fail("a GraphML file", through_networkx);
    if (has("<gexf")) whole.fail("a GEXF file", through_networkx);
    whole.fail("XML or HTML, which lodis does not read; save the table as CSV");
  }
  if (first.starts_with("*vertices") || first.starts_with("*network"))
    whole.fail("a Pajek file", through_networkx);
  std::string_view words = first;
  const std::string_view keyword = take_until(words, ' ');
  const bool opens_list = has("graph [") || has("graph\n[") || has("graph[");
  if (is_one_of(keyword, "graph graph[ creator version") && opens_list)
    whole.fail("a GML file", through_networkx);
  if (is_one_of(keyword, "graph digraph strict") && (first.ends_with('{') || rest.starts_with('{')))
    whole.fail("a Graphviz DOT file", through_networkx);
}

}  // namespace lodis::detail
