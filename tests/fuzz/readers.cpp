// A libFuzzer target for the reader that LODIS_FUZZ_READER names. A reader may refuse its input
// with read_error, and what it accepts must be whole. The last byte picks the options.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include <lodis/approx/maximal_set.hpp>
#include <lodis/io/capacities.hpp>
#include <lodis/io/certificate_file.hpp>
#include <lodis/io/cnf.hpp>
#include <lodis/io/contacts.hpp>
#include <lodis/io/csv.hpp>
#include <lodis/io/instance.hpp>
#include <lodis/io/listed_edges.hpp>
#include <lodis/io/load.hpp>
#include <lodis/io/read_network.hpp>
#include <lodis/io/xz.hpp>
#include <lodis/problems/timed_graph.hpp>

namespace {

namespace io = lodis::io;

void require(bool holds) {
  if (!holds) std::abort();
}

void use(const io::network& network) {
  require(network.weights.values.empty() || network.weights.values.size() == network.edge_count());
  require(network.sides.empty() || network.sides.size() == network.names.size());
  for (const io::huge_weights& tier : network.weights.huge)
    require(tier.values.size() == network.edge_count());
  std::ostringstream out;
  io::write_csv(out, network, lodis::detail::identity(network.edge_count()));
}

void use(const io::saved_result& saved) {
  const lodis::report checked =
      verify(lodis::from_edges(3, {{0, 1}, {1, 2}, {2, 0}}), lodis::capacity(1), saved.answer);
  require(!checked || checked.upper_bound >= 1);
  std::ostringstream out;
  io::write_certificate(out, saved);
  io::source file = io::decode("again", out.str());
  const io::saved_result again = io::read_certificate(file);
  require(again.answer.certificate == saved.answer.certificate);
  require(!saved.with_goal ||
          (again.with_goal && again.with_goal->certificate == saved.with_goal->certificate));
}

io::network sample() {
  io::source file = io::decode("sample", "a 1\n1 2\nhub 2\n");
  return io::read_network(file, {.bipartite = true});
}

void read(std::string_view reader, io::source& file, io::read_options options) {
  if (reader == "cnf") {
    const io::cnf formula = io::read_cnf(file);
    require(formula.weights.empty() || formula.weights.size() == formula.clauses.size());
  } else if (reader == "contacts") {
    const io::contact_list list = io::read_contacts(file, options);
    require(lodis::timed_graph(list.names.size(), list.contacts).graph().edge_count() <=
            list.contacts.size());
  } else if (reader == "capacities") {
    std::vector<std::int64_t> limits(5);
    std::vector<std::int64_t> least(5);
    io::read_capacities(file, sample(), limits, least);
  } else if (reader == "pairs") {
    for (const lodis::edge_id e :
         io::read_listed_edges(file, sample(), io::if_no_edge::note_unknown_names))
      require(e < 3);
  } else if (reader == "instance") {
    const io::instance instance = io::read_instance(file);
    use(instance.network);
    std::visit(
        [&](const auto& g) {
          require(verify(g, instance.rules, maximal_set(g, instance.rules)).error.empty());
        },
        instance.network.graph);
  } else if (reader == "certificate") {
    use(io::read_certificate(file));
  } else {
    options.format = reader == "any" ? "" : reader;
    use(io::read_network(file, options));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
  static const char* const reader = std::getenv("LODIS_FUZZ_READER");
  std::string bytes(data, data + size);
  const unsigned choice = size == 0 ? 0 : data[size - 1];
  io::read_options options{.bipartite = choice % 2 == 1, .weighted = choice / 4 % 2 == 1};
  if (choice / 16 % 4 == 1) options.header = choice >= 128 ? "yes" : "no";
  if (choice / 16 % 4 == 2) options.columns = choice >= 128 ? "t,u,v,w" : "u=2,weight,1,time";
  if (choice / 16 % 4 == 3) options.scores = "yes=2,1=0.5,conflict=no";
  if (choice / 64 == 3) options.sense = "minimize";
  options.as_release_2 = choice % 16 == 15;
  if (choice != '\n' && size > 0) bytes.pop_back();

  io::source file;
  if (lodis::detail::is_gzip(bytes)) bytes = lodis::detail::gunzip(bytes, file);
  if (lodis::detail::is_xz(bytes)) bytes = io::unxz(bytes, file);
  file = io::decode("input", bytes);
  read(reader == nullptr ? "any" : reader, file, options);
  return 0;
} catch (const io::read_error&) {
  return 0;
}
