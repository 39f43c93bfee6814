// A checker for VIPR 1.0, written from its specification. It shares nothing with the library.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace support::vipr {

__extension__ using integer = __int128;

inline void require(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error("VIPR: " + what);
}

struct rational {
  integer above = 0;
  integer below = 1;

  static integer times(integer a, integer b) {
    integer product = 0;
    require(!__builtin_mul_overflow(a, b, &product), "a number is too large for this reader");
    return product;
  }
  static integer gcd(integer a, integer b) {
    while (b != 0) a = std::exchange(b, a % b);
    return std::max(a, -a);
  }
  static rational reduced(integer a, integer b) { return {a / gcd(a, b), b / gcd(a, b)}; }

  friend rational operator+(rational a, rational b) {
    const integer common = gcd(a.below, b.below);
    return reduced(times(a.above, b.below / common) + times(b.above, a.below / common),
                   times(a.below, b.below / common));
  }
  friend rational operator*(rational a, rational b) {
    const rational x = reduced(a.above, b.below);
    const rational y = reduced(b.above, a.below);
    return {times(x.above, y.above), times(x.below, y.below)};
  }
  friend rational operator-(rational a, rational b) { return a + rational{-b.above, b.below}; }
  friend bool operator==(rational, rational) = default;
  [[nodiscard]] int sign() const { return (above > 0 ? 1 : 0) - (above < 0 ? 1 : 0); }
  [[nodiscard]] rational floor() const { return {above / below - (above % below < 0 ? 1 : 0)}; }
};

using vector = std::map<std::size_t, rational>;

struct constraint {
  vector left;
  int sense = 0;  ///< 1 for at least, and -1 for at most
  rational right;
  std::set<std::size_t> assumptions{};

  [[nodiscard]] bool holds_for(rational value) const {
    const int side = (value - right).sign();
    return side == 0 || side == sense;
  }
  [[nodiscard]] bool dominates(const constraint& other) const {
    if (left.empty() && !holds_for({})) return true;
    return left == other.left && (sense == 0 || sense == other.sense) && other.holds_for(right);
  }
};

/// Reads and checks a minimisation with a range to prove. Throws std::runtime_error.
class proof {
 public:
  explicit proof(const std::string& text) : in_(text) {
    for (std::string comment; in_.peek() == '%';) std::getline(in_, comment);
    expect("VER 1.0 VAR");
    names.resize(index());
    for (std::string& name : names) name = word();
    expect("INT");
    for (std::size_t count = index(); count > 0; --count) integers_.insert(index());
    expect("OBJ min");
    objective = coefficients();
    expect("CON");
    stated.resize(index());
    const std::size_t bound_count = index();
    for (constraint& own : stated) own = next_constraint();
    for (std::size_t i = 0; i < bound_count; ++i)
      require(stated.at(i).left.size() == 1, "a bound has several variables");
    expect("RTP range");
    lower = number();
    upper = number();
    check_solutions();
    check_derivations();
  }

  [[nodiscard]] bool is_feasible(const vector& point) const {
    return std::ranges::all_of(
               stated,
               [&](const constraint& own) { return own.holds_for(value_of(own.left, point)); }) &&
           std::ranges::all_of(point, [&](const auto& at) {
             return at.second.below == 1 || !integers_.contains(at.first);
           });
  }
  static rational value_of(const vector& form, const vector& point) {
    rational sum;
    for (const auto& [j, a] : form) sum = sum + a * (point.contains(j) ? point.at(j) : rational{});
    return sum;
  }

  std::vector<std::string> names;
  vector objective;
  std::vector<constraint> stated;
  rational lower;
  rational upper;
  std::map<std::string, std::size_t> reasons;  ///< how often each is given

 private:
  std::string word() {
    std::string next;
    require(!(in_ >> next).fail(), "the file ends early");
    return next;
  }
  void expect(const std::string& words) {
    std::istringstream wanted(words);
    for (std::string next; wanted >> next;) require(word() == next, next + " is missing");
  }
  std::size_t index() { return std::stoul(word()); }
  static integer whole(const std::string& text) {
    const std::string digits = text.substr(text.starts_with('-') ? 1 : 0);
    require(!digits.empty() && digits.find_first_not_of("0123456789") == std::string::npos,
            digits + " is no number");
    integer value = 0;
    for (const char digit : digits) value = rational::times(value, 10) + (digit - '0');
    return text.starts_with('-') ? -value : value;
  }
  rational number() {
    const std::string text = word();
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos) return {whole(text)};
    return rational::reduced(whole(text.substr(0, slash)), whole(text.substr(slash + 1)));
  }
  vector list(std::size_t count, std::size_t index_end) {
    vector entries;
    for (; count > 0; --count) {
      const std::size_t i = index();
      require(i < index_end && entries.emplace(i, number()).second,
              "an index is repeated or too large");
    }
    return entries;
  }
  vector coefficients() {
    const std::string count = word();
    return count == "OBJ" ? objective : list(std::stoul(count), names.size());
  }
  constraint next_constraint() {
    word();
    const std::size_t sense = std::string("LEG").find(word());
    require(sense != std::string::npos, "a sense is unknown");
    const rational right = number();
    return {coefficients(), static_cast<int>(sense) - 1, right};
  }

  void check_solutions() {
    expect("SOL");
    bool reaches_upper = false;
    for (std::size_t count = index(); count > 0; --count) {
      word();
      const vector point = coefficients();
      require(is_feasible(point), "a solution is infeasible");
      reaches_upper = reaches_upper || (value_of(objective, point) - upper).sign() <= 0;
    }
    require(reaches_upper, "no solution reaches the upper bound");
  }

  [[nodiscard]] bool is_integral(const vector& form) const {
    return std::ranges::all_of(
        form, [&](const auto& at) { return at.second.below == 1 && integers_.contains(at.first); });
  }

  constraint combination(bool is_rounded) {
    constraint sum;
    const std::size_t count = index();
    for (const auto& [i, times] : list(count, all_.size())) {
      const int sense = times.sign() * all_[i].sense;
      require(sense * sum.sense >= 0, "a combination is not suitable");
      if (sense != 0) sum.sense = sense;
      for (const auto& [j, a] : all_[i].left) sum.left[j] = sum.left[j] + times * a;
      sum.right = sum.right + times * all_[i].right;
      sum.assumptions.insert(all_[i].assumptions.begin(), all_[i].assumptions.end());
    }
    std::erase_if(sum.left, [](const auto& at) { return at.second.above == 0; });
    if (!is_rounded) return sum;
    require(sum.sense != 0 && is_integral(sum.left), "a combination cannot be rounded");
    sum.right = sum.sense < 0 ? sum.right.floor() : rational{} - (rational{} - sum.right).floor();
    return sum;
  }

  std::set<std::size_t> unsplit(const constraint& claimed) {
    std::set<std::size_t> assumptions;
    std::map<int, const constraint*> by_sense;
    for (int side = 0; side < 2; ++side) {
      const constraint& shown = all_.at(index());
      const std::size_t assumed = index();
      require(shown.dominates(claimed), "a case does not dominate its claim");
      for (const std::size_t i : shown.assumptions) {
        if (i != assumed) assumptions.insert(i);
      }
      by_sense[all_.at(assumed).sense] = &all_.at(assumed);
    }
    require(by_sense.contains(-1) && by_sense.contains(1), "the cases have one sense");
    const constraint& below = *by_sense[-1];
    require(below.left == by_sense[1]->left && is_integral(below.left) && below.right.below == 1 &&
                below.right + rational{1} == by_sense[1]->right,
            "the cases are no disjunction");
    return assumptions;
  }

  void check_derivations() {
    all_ = stated;
    expect("DER");
    for (std::size_t count = index(); count > 0; --count) {
      constraint claimed = next_constraint();
      expect("{");
      const std::string reason = word();
      ++reasons[reason];
      if (reason == "asm") {
        claimed.assumptions = {all_.size()};
      } else if (reason == "uns") {
        claimed.assumptions = unsplit(claimed);
      } else {
        require(reason == "lin" || reason == "rnd", "a reason is unknown");
        const constraint sum = combination(reason == "rnd");
        require(sum.dominates(claimed),
                "constraint " + std::to_string(all_.size()) + " does not follow");
        claimed.assumptions = sum.assumptions;
      }
      expect("} -1");
      all_.push_back(std::move(claimed));
    }
    require(all_.size() > stated.size() && all_.back().assumptions.empty() &&
                all_.back().dominates({objective, 1, lower}),
            "the last constraint does not prove the lower bound");
    require((in_ >> std::ws).eof(), "the file goes on");
  }

  std::istringstream in_;
  std::set<std::size_t> integers_;
  std::vector<constraint> all_;
};

}  // namespace support::vipr
