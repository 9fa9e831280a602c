// Only declares Json. Files that use one include <nlohmann/json.hpp> themselves.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace congest {

using Json = nlohmann::ordered_json;

/// On one line. Bytes that are not UTF-8 are replaced.
std::string to_line(const Json& value);
/// The same, safe inside a <script> element.
std::string to_script(const Json& value);
/// A discarded value if the text is not JSON, or is nested unreasonably deep.
Json parse_json(std::string_view text);
/// A number where that loses no digit, and else the text.
Json number_or_text(const std::string& text);
/// A string without its quotes, and anything else as JSON.
std::string plain_text(const Json& value);

}  // namespace congest
