// Dictionaries as Python prints them, which NetworkX writes after the ends of an edge.
#pragma once

#include <functional>
#include <string_view>

namespace congest::formats {

inline bool is_dictionary(std::string_view field) { return field == "{}" || field.starts_with("{'"); }

using EntryVisitor = std::function<void(std::string_view key, std::string_view value)>;
void for_each_entry(std::string_view dictionary, const EntryVisitor& visit);

}  // namespace congest::formats
