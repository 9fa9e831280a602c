#include "sim/support/decimal.hpp"

#include <algorithm>
#include <boost/multiprecision/gmp.hpp>
#include <charconv>
#include <cmath>

#include "sim/support/system.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr int most_digits = 37;
constexpr int largest_exponent = 250;

bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<int> parse_exponent(std::string_view text) {
  const bool negative = take_sign(text);
  unsigned value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || value > largest_exponent) return {};
  return negative ? -static_cast<int>(value) : static_cast<int>(value);
}

/// Most numbers are such, and need no wide arithmetic.
std::optional<Decimal> parse_short_integer(std::string_view text) {
  if (text.empty() || text.size() > 18) return {};
  u64 value = 0;
  for (const char letter : text) {
    if (letter < '0' || letter > '9') return {};
    value = value * 10 + static_cast<u64>(letter - '0');
  }
  int zeros = 0;
  for (; value != 0 && value % 10 == 0; ++zeros) value /= 10;
  return Decimal{value, zeros};
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text) {
  if (text.size() > 400) return {};
  if (const auto plain = parse_short_integer(text)) return plain;
  Decimal number;
  number.negative = take_sign(text);
  const auto is_mark = [](char letter) { return letter == 'e' || letter == 'E'; };
  if (const auto mark = static_cast<std::size_t>(std::ranges::find_if(text, is_mark) - text.begin());
      mark < text.size()) {
    const auto power = parse_exponent(text.substr(mark + 1));
    if (!power) return {};
    number.exponent = *power;
    text = text.substr(0, mark);
  }
  bool after_point = false;
  int significant = 0;
  int zeros = 0;
  for (const char letter : text) {
    if (letter == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (letter < '0' || letter > '9') return {};
    if (after_point) --number.exponent;
    if (letter == '0') {
      if (number.digits != 0) ++zeros;
      continue;
    }
    significant += zeros + 1;
    if (significant > most_digits) return {};
    for (; zeros > 0; --zeros) number.digits *= 10;
    number.digits = number.digits * 10 + static_cast<unsigned>(letter - '0');
  }
  if (text.size() == (after_point ? 1U : 0U)) return {};
  number.exponent += zeros;
  if (number.digits == 0) return Decimal{};
  if (number.exponent > largest_exponent || number.exponent < -largest_exponent) return {};
  return number;
}

std::optional<Decimal> Decimal::nearest_to(std::string_view text) {
  if (const auto exact = parse(text)) return exact;
  const bool negative = take_sign(text);
  double value = 0;
  const auto [end, error] = detail::read_double(text, value);
  if (text.empty() || text[0] == '-' || end != text.data() + text.size() || !std::isfinite(value)) return {};
  std::optional<Decimal> number = error == std::errc{} ? parse(exact_number(value)) : std::nullopt;
  const bool is_tiny = error == std::errc{} ? value < 1 : text.find('-') != std::string_view::npos;
  if (!number) number = Decimal{1, is_tiny ? -largest_exponent : largest_exponent};
  number->negative = negative && number->digits != 0;
  return number;
}

std::optional<u64> Decimal::whole(int shift) const {
  if (digits == 0) return 0;
  constexpr u128 largest = std::numeric_limits<u64>::max();
  int power = exponent + shift;
  if (negative || power < 0) return {};
  u128 value = digits;
  for (; power > 0 && value <= largest; --power) value *= 10;
  if (value > largest) return {};
  return static_cast<u64>(value);
}

double Decimal::real() const {
  double value = 0;
  detail::read_double(text(), value);
  return value;
}

std::string Decimal::text() const {
  const char* sign = negative ? "-" : "";
  if (exponent > 20 || exponent < -40) return cat(sign, scaled_text(digits, 0), 'e', exponent);
  if (exponent < 0) return cat(sign, scaled_text(digits, static_cast<u32>(-exponent)));
  return cat(sign, scaled_text(digits, 0), std::string(static_cast<std::size_t>(exponent), '0'));
}

std::optional<Quotient> Quotient::parse(std::string_view text) {
  using boost::multiprecision::mpz_int;
  const char* const sign = take_sign(text) ? "-" : "";
  std::vector<mpz_int> parts;
  for (const std::string& part : split(text, '/')) {
    if (part.empty() || part.size() > 400 || part.find_first_not_of("0123456789") != std::string::npos)
      return {};
    // Without the zeros that would make it octal.
    parts.emplace_back(part.substr(std::min(part.find_first_not_of('0'), part.size() - 1)));
  }
  if (parts.size() != 2 || parts[1] == 0) return {};
  const mpz_int common = gcd(parts[0], parts[1]);
  const std::string lowest =
      cat(sign, mpz_int(parts[0] / common).str(), '/', mpz_int(parts[1] / common).str());
  const mpz_int least_with_all_digits = pow(mpz_int(10), 27);
  int exponent = 0;
  for (; parts[0] != 0 && parts[0] < parts[1] * least_with_all_digits; --exponent) parts[0] *= 10;
  const mpz_int digits = (2 * parts[0] + parts[1]) / (2 * parts[1]);
  const auto nearest = Decimal::parse(cat(sign, digits.str(), 'e', exponent));
  if (!nearest) return {};
  return Quotient{*nearest, digits * parts[1] == parts[0] ? nearest->text() : lowest};
}

std::optional<Decimal> parse_decimal_or_quotient(std::string_view text) {
  if (text.find('/') == std::string_view::npos) return Decimal::parse(text);
  const auto quotient = Quotient::parse(text);
  return quotient ? std::optional(quotient->nearest) : std::nullopt;
}

u64 rounded(const Decimal& number, int decimals) {
  const int cut = -number.exponent - decimals;
  if (cut <= 0) return Decimal{number.digits, number.exponent}.whole(decimals).value_or(never);
  u128 digits = number.digits;
  for (int place = 1; place < cut && digits != 0; ++place) digits /= 10;
  return static_cast<u64>(std::min<u128>((digits + 5) / 10, never));
}

std::optional<double> parse_real(std::string_view text) {
  if (const auto number = Decimal::parse(text)) return number->real();
  double value = 0;
  const auto [end, error] = detail::read_double(text, value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::string scaled_text(u128 digits, u32 decimals) {
  for (; decimals > 0 && digits % 10 == 0; --decimals) digits /= 10;
  std::string reversed;
  for (u32 place = 0; digits != 0 || place <= decimals; ++place, digits /= 10) {
    if (place == decimals && place != 0) reversed += '.';
    reversed += static_cast<char>('0' + static_cast<int>(digits % 10));
  }
  return {reversed.rbegin(), reversed.rend()};
}

std::string signed_scaled_text(i64 digits, u32 decimals) {
  return cat(digits < 0 ? "-" : "", scaled_text(unsigned_magnitude(digits), decimals));
}

double without_decimal_scale(double amount, u32 decimals) {
  double scale = 1;
  for (u32 place = 0; place < decimals; ++place) scale *= 10;
  return amount / scale;
}

}  // namespace congest
