// A week's jobs for a firm's repair crews. A job goes to at most one crew. A crew has so many hours
// (a budget), does at most four jobs (a count), and works in at most two districts, which is a rule
// of our own. `all_of` joins the three, and the solver uses what it knows of each.
#include <array>
#include <cstddef>
#include <iostream>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include <lodis/lodis.hpp>

namespace {

struct crew {
  std::string_view name;
  int hours;
  int minutes_an_hour;  // how long it takes over an hour of the book's time
};
struct job {
  std::string_view name;
  char district;
  int hours;
  lodis::weight fee;
};

constexpr std::array crews{crew{"north crew", 36, 60}, crew{"south crew", 30, 50},
                           crew{"trainees", 24, 80}};
constexpr std::array jobs{
    job{"boiler", 'A', 14, 2100}, job{"roof", 'A', 20, 3300},   job{"gutter", 'A', 3, 380},
    job{"wiring", 'B', 16, 2600}, job{"lift", 'B', 22, 3900},   job{"alarm", 'B', 4, 700},
    job{"drain", 'C', 6, 950},    job{"stairs", 'C', 12, 1500}, job{"window", 'C', 2, 310},
    job{"cellar", 'D', 9, 1450},  job{"gate", 'D', 5, 820},     job{"lock", 'D', 1, 190},
    job{"porch", 'E', 7, 1000},   job{"tiles", 'E', 3, 520}};

// Every crew could do every job, and edge e is one such pair.
const crew& crew_of(lodis::edge_id e) { return crews.at(e / jobs.size()); }
const job& job_of(lodis::edge_id e) { return jobs.at(e % jobs.size()); }

}  // namespace

int main() {
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  std::vector<lodis::weight> fees;
  for (lodis::edge_id e = 0; e < crews.size() * jobs.size(); ++e) {
    pairs.emplace_back(e / jobs.size(), crews.size() + e % jobs.size());
    fees.push_back(job_of(e).fee);
  }
  const auto g = lodis::from_edges(crews.size() + jobs.size(), pairs);

  const lodis::knapsack minutes(
      [](lodis::vertex_id, lodis::edge_id e) {
        return job_of(e).hours * crew_of(e).minutes_an_hour;
      },
      [](lodis::vertex_id v) { return 60 * crews.at(v).hours; });
  const auto two_districts = [](lodis::vertex_id, lodis::edge_span set) {
    std::set<char> districts;
    for (const lodis::edge_id e : set) districts.insert(job_of(e).district);
    return districts.size() <= 2;
  };
  const lodis::mixed rules([](lodis::vertex_id v) { return v >= crews.size(); },
                           lodis::all_of(minutes, lodis::capacity(4), two_districts),
                           lodis::capacity(1));

  const lodis::result plan = lodis::solve(g, rules, fees);
  for (const lodis::edge_id e : plan.edges)
    std::cout << crew_of(e).name << ": " << job_of(e).name << '\n';
  const lodis::report proof = lodis::verify(g, rules, fees, plan);
  std::cout << "fees " << proof.value << " of at most " << proof.upper_bound << '\n';
}
