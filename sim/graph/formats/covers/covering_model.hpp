#pragma once

#include <unordered_map>

#include "sim/graph/formats/text/source.hpp"

namespace congest::formats {

/// An integer program, which must turn out to be a set cover: variables become vertices, and rows hyperedges.
class CoveringModel {
 public:
  enum class Sense : u8 { at_least, at_most, equal };

  explicit CoveringModel(const Source& source) : source_(source) {}

  /// Adds it at its first mention.
  u32 variable(std::string_view name, std::size_t offset);
  bool has_variable(std::string_view name) const { return index_.contains(name); }
  void set_cost(u32 variable, std::string_view cost, std::size_t offset);
  void make_integer(u32 variable) { variables_[variable].is_integer = true; }
  void bound(u32 variable, Sense sense, double value, std::size_t offset) const;

  u32 add_row(std::string name, std::size_t offset);
  void add_term(u32 row, u32 variable, double coefficient, std::size_t offset);
  void set_sense(u32 row, Sense sense) { rows_[row].sense = sense; }
  void set_limit(u32 row, double limit) { rows_[row].limit = limit; }

  double number(std::string_view text, std::size_t offset) const;
  [[noreturn]] void refuse(std::size_t offset, const std::string& cause) const;
  Draft finish() &&;

 private:
  struct Variable {
    std::size_t offset;
    bool is_integer = false;
    bool has_cost = false;
  };
  struct Constraint {
    std::string name;
    std::size_t offset;
    Sense sense = Sense::at_least;
    double limit = 0;
    double coefficient = 0;  ///< Of all its terms.
    std::vector<u32> variables{};
  };

  void check(const Constraint& row) const;

  const Source& source_;
  std::unordered_map<std::string_view, u32> index_;
  std::vector<Variable> variables_;
  std::vector<Constraint> rows_;
  Draft draft_;
};

}  // namespace congest::formats
