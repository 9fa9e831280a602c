#pragma once

#include <string>

namespace congest::present {

/// A swept key in words: "largest weight W" for network.weights.max.
std::string key_in_words(const std::string& key);
/// The same for a column of results.csv.
std::string field_in_words(const std::string& field);

}  // namespace congest::present
