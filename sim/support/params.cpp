#include "sim/support/params.hpp"

#include <algorithm>

#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

bool holds(const Range& range, double value) {
  return (range.excludes_low ? value > range.low : value >= range.low) &&
         (range.excludes_high ? value < range.high : value <= range.high);
}

std::string bound_text(double bound) {
  std::string text = short_number(bound);
  if (const auto plus = text.find('+'); plus != std::string::npos)
    text.erase(plus, text[plus + 1] == '0' ? 2 : 1);
  return text;
}

}  // namespace

Param Param::integer(std::string_view name, std::string_view fallback, Range range, std::string_view help) {
  return {std::string(name), Type::integer, std::string(fallback), range, {}, std::string(help)};
}

Param Param::real(std::string_view name, std::string_view fallback, Range range, std::string_view help) {
  return {std::string(name), Type::real, std::string(fallback), range, {}, std::string(help)};
}

Param Param::choice(std::string_view name, std::vector<std::string> words, std::string_view help) {
  std::string fallback = words.at(0);
  return {std::string(name), Type::word, std::move(fallback), {}, std::move(words), std::string(help)};
}

Param Param::text(std::string_view name, std::string_view fallback, std::string_view help) {
  return {std::string(name), Type::text, std::string(fallback), {}, {}, std::string(help)};
}

Param Param::or_words(std::vector<std::string> accepted) const {
  Param widened = *this;
  widened.words = std::move(accepted);
  return widened;
}

Param Param::added_later() const {
  Param marked = *this;
  marked.is_later_addition = true;
  return marked;
}

std::string Param::allowed() const {
  if (type == Type::text) return "any text";
  std::vector<std::string> options = words;
  const std::string low = bound_text(range.low);
  const std::string high = bound_text(range.high);
  if (type == Type::integer) options.push_back(cat("an integer from ", low, " to ", high));
  if (type == Type::real)
    options.push_back(cat("a number in ", range.excludes_low ? '(' : '[', low, ", ", high,
                          range.excludes_high ? ')' : ']'));
  std::string last = options.back();
  options.pop_back();
  return options.empty() ? last : cat(join(options), " or ", last);
}

std::string Param::accept(std::string_view text) const {
  if (type == Type::text || std::ranges::find(words, text) != words.end()) return std::string(text);
  const auto number = type == Type::word ? std::nullopt : parse_decimal_or_quotient(text);
  const auto quotient = Quotient::parse(text);
  const bool is_whole = number && number->whole() && (!quotient || quotient->text == number->text());
  if (!number || (type == Type::integer && !is_whole) || !holds(range, number->real()))
    throw InputError(cat(name, " must be ", allowed(), ", not ", quote(text)));
  return quotient ? quotient->text : number->text();
}

const Param* find_param(const std::vector<Param>& declared, std::string_view name) {
  const auto found = std::ranges::find(declared, name, &Param::name);
  return found == declared.end() ? nullptr : &*found;
}

Params::Params(const std::vector<Param>& declared, const ParamValues& given) {
  for (const auto& [name, text] : given) {
    const Param* param = find_param(declared, name);
    if (param == nullptr) throw InputError(unknown("parameter", name, names_of(declared)));
    values_[name] = param->accept(text);
  }
  for (const Param& param : declared)
    if (!param.fallback.empty() && !has(param.name)) values_[param.name] = param.accept(param.fallback);
}

const std::string& Params::text(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end())
    throw ProtocolError(cat("parameter '", name, "' is undeclared or has no value"));
  return found->second;
}

Decimal Params::decimal(std::string_view name) const {
  if (const auto number = parse_decimal_or_quotient(text(name))) return *number;
  throw ProtocolError(cat("parameter '", name, "' is not a number"));
}

u64 Params::integer(std::string_view name) const {
  if (const auto number = decimal(name).whole()) return *number;
  throw ProtocolError(cat("parameter '", name, "' is not an integer"));
}

}  // namespace congest
