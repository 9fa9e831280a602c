#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/decimal.hpp"

namespace congest {

struct Range {
  double low = 0;
  double high = 0;
  bool excludes_low = false;
  bool excludes_high = false;
};

/// The one description of a parameter, behind YAML, flags, validation and `congest list`.
struct Param {
  enum class Type : u8 { integer, real, word, text };

  std::string name;
  Type type = Type::word;
  std::string fallback;  ///< The default; empty if the parameter may stay unset.
  Range range;
  std::vector<std::string> words;  ///< Accepted besides, or instead of, numbers.
  std::string help;
  bool is_later_addition = false;

  static Param integer(std::string_view name, std::string_view fallback, Range range, std::string_view help);
  static Param real(std::string_view name, std::string_view fallback, Range range, std::string_view help);
  /// The first word is the default.
  static Param choice(std::string_view name, std::vector<std::string> words, std::string_view help);
  /// Any text. With an empty fallback it may stay unset.
  static Param text(std::string_view name, std::string_view fallback, std::string_view help);
  Param or_words(std::vector<std::string> accepted) const;
  /// For a parameter that is added to a released protocol. At its default it stays out of resolved
  /// scenarios, so that stored sweeps still know their runs.
  Param added_later() const;

  /// The values allowed, in words.
  std::string allowed() const;
  /// The value's one spelling. Throws InputError if it is not allowed.
  std::string accept(std::string_view text) const;
};

using ParamValues = std::map<std::string, std::string, std::less<>>;

/// Checked values, with the defaults filled in.
class Params {
 public:
  Params() = default;
  Params(const std::vector<Param>& declared, const ParamValues& given);

  bool has(std::string_view name) const { return values_.contains(name); }
  const std::string& text(std::string_view name) const;
  /// A quotient such as 1/3 is rounded here. `exact_param`, in <congest/exact.hpp>, keeps it whole.
  Decimal decimal(std::string_view name) const;
  double real(std::string_view name) const { return decimal(name).real(); }
  u64 integer(std::string_view name) const;
  const ParamValues& values() const { return values_; }

 private:
  ParamValues values_;
};

const Param* find_param(const std::vector<Param>& declared, std::string_view name);

}  // namespace congest
