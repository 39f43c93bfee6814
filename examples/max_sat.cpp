// MAX-SAT: which features should a product have, when customers' wishes conflict?
#include <cstdint>
#include <iostream>

#include <lodis/problems/max_sat.hpp>

int main() {
  enum feature : std::uint8_t { offline = 1, cloud, ads };
  // Each wish is met if one of its terms is; a minus means "without".
  const lodis::formula wishes(
      3, {{offline}, {-ads}, {ads}, {cloud, -offline}, {-cloud, ads}, {-cloud, -ads}},
      {4, 5, 2, 3, 1, 2});

  const lodis::sat_result best = lodis::max_sat(wishes);
  std::cout << "assignment:";
  for (const int literal : best.assignment) std::cout << ' ' << literal;
  const lodis::report proof = lodis::verify(wishes.graph(), wishes.rules(), wishes.weights(), best);
  std::cout << "\nwishes worth " << proof.value << " of at most " << proof.upper_bound << '\n';
}
