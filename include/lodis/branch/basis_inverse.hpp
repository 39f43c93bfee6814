// The dense inverse of a square matrix that changes by a row and a column at a time. The matrix has
// a row for each tight constraint and a column for each basic edge, so the inverse has the reverse.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace lodis::detail {

/// Positions and values.
using sparse_vector = std::vector<std::pair<std::uint32_t, double>>;

/// Each operation adds its cost to `work`.
class basis_inverse {
 public:
  [[nodiscard]] std::span<const double> row(std::size_t p) const { return rows_[p]; }

  double squared_length(std::size_t p, std::uint64_t& work) const {
    double sum = 0;
    for (const double x : rows_[p]) sum += x * x;
    work += rows_.size() / 2;
    return sum;
  }

  /// Lasts until the next call.
  std::span<const double> times(const sparse_vector& column, std::uint64_t& work) {
    product_.resize(rows_.size());
    for (std::size_t p = 0; p < rows_.size(); ++p) {
      double sum = 0;
      for (const auto& [t, value] : column) sum += rows_[p][t] * value;
      product_[p] = cleaned(sum);
    }
    work += rows_.size() * (column.size() + 1) / 2;
    return product_;
  }

  void combine_rows(const sparse_vector& factors, std::vector<double>& sum,
                    std::uint64_t& work) const {
    sum.assign(rows_.size(), 0);
    for (const auto& [p, factor] : factors) subtract(sum, rows_[p], -factor, work);
    for (double& x : sum) x = cleaned(x);
  }

  void replace_edge(std::size_t p, const sparse_vector& column, std::uint64_t& work) {
    times(column, work);
    const double pivot = std::exchange(product_[p], 0);
    for (double& x : rows_[p]) x /= pivot;
    for (std::size_t i = 0; i < rows_.size(); ++i) subtract(rows_[i], rows_[p], product_[i], work);
  }

  /// `rho` is the new constraint times the inverse.
  void replace_constraint(std::size_t t, const std::vector<double>& rho, std::uint64_t& work) {
    for (std::vector<double>& own : rows_) {
      const double factor = cleaned(own[t]) / rho[t];
      subtract(own, rho, factor, work);
      own[t] = factor;
    }
  }

  /// By an edge and a constraint, which come last. `pivot` is their Schur complement.
  void grow(const sparse_vector& column, const std::vector<double>& rho, double pivot,
            std::uint64_t& work) {
    times(column, work);
    product_.push_back(-1);
    rows_.emplace_back(rho.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      subtract(rows_[i], rho, -product_[i] / pivot, work);
      rows_[i].push_back(-product_[i] / pivot);
    }
  }

  /// The last edge and the last constraint take the places of those that go.
  void shrink(std::size_t p, std::size_t t, std::uint64_t& work) {
    std::swap(rows_[p], rows_.back());
    const std::vector<double> gone = std::move(rows_.back());
    rows_.pop_back();
    for (std::vector<double>& own : rows_) {
      subtract(own, gone, cleaned(own[t]) / gone[t], work);
      own[t] = own.back();
      own.pop_back();
    }
  }

 private:
  /// What is left of a cancellation counts as 0, which keeps the updates sparse.
  static double cleaned(double x) { return std::abs(x) < 1e-11 ? 0 : x; }

  /// Two at a time, which lets a compiler use one instruction for both.
  static void subtract(std::vector<double>& from, const std::vector<double>& other, double factor,
                       std::uint64_t& work) {
    if (factor == 0) return;
    double* const x = from.data();
    const double* const y = other.data();
    const std::size_t size = from.size();
    for (std::size_t i = 0; i + 1 < size; i += 2) {
      const double first = x[i] - factor * y[i];
      const double second = x[i + 1] - factor * y[i + 1];
      x[i] = first;
      x[i + 1] = second;
    }
    if (size % 2 == 1) x[size - 1] -= factor * y[size - 1];
    work += size / 4;
  }

  std::vector<std::vector<double>> rows_;
  std::vector<double> product_;
};

}  // namespace lodis::detail
