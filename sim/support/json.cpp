#include "sim/support/json.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "sim/support/decimal.hpp"

namespace congest {

std::string to_line(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

std::string to_script(const Json& value) {
  std::string safe;
  for (const char letter : to_line(value)) {
    if (letter == '<') {
      safe += "\\u003c";
    } else {
      safe += letter;
    }
  }
  return safe;
}

Json parse_json(std::string_view text) {
  constexpr int deepest = 32;
  // Watching the depth is slow, and needless with this few brackets.
  if (std::ranges::count_if(text, [](char letter) { return letter == '[' || letter == '{'; }) < deepest)
    return Json::parse(text, nullptr, false);
  bool too_deep = false;
  const auto watch = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    return !(too_deep = too_deep || depth > deepest);
  };
  Json value = Json::parse(text, watch, false);
  return too_deep ? Json(Json::value_t::discarded) : std::move(value);
}

Json number_or_text(const std::string& text) {
  const auto number = Decimal::parse(text);
  if (!number || number->text() != text) return text;
  if (const auto whole = number->whole()) return *whole;
  Json real = number->real();
  return Decimal::parse(real.dump()).value_or(Decimal{}).text() == text ? real : Json(text);
}

std::string plain_text(const Json& value) {
  return value.is_string() ? value.get<std::string>() : to_line(value);
}

}  // namespace congest
