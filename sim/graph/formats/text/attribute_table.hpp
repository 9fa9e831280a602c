#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/support/types.hpp"

namespace congest::formats {

/// The attributes of the edges or of the vertices, as they are written. A reader puts in all that it finds,
/// and leaves their meaning to the rules for all formats.
class AttributeTable {
 public:
  struct Cell {
    std::size_t start;   ///< Of its text in the table.
    std::size_t offset;  ///< In the file.
    u32 length;
    u32 item;
  };
  struct Attribute {
    std::string name;
    std::vector<Cell> cells{};       ///< Of several for one item, the last holds.
    std::optional<Cell> fallback{};  ///< For the items without a cell.
    bool has_number = false;
    bool has_text = false;  ///< If so, the cells end with the first that is neither a number nor a gap.

    bool is_numeric() const { return has_number && !has_text; }
    /// By item, and null where it has no value.
    std::vector<const Cell*> by_item(u32 items) const;
  };

  /// Adds the attribute at its first mention.
  u32 index_of(std::string_view name);
  void add(u32 attribute, u32 item, std::string_view text, std::size_t offset);
  void add(std::string_view name, u32 item, std::string_view text, std::size_t offset) {
    add(index_of(name), item, text, offset);
  }
  void set_fallback(std::string_view name, std::string_view text, std::size_t offset);
  /// Does nothing if there is no such attribute. Returns false if the new name is taken.
  bool rename(const std::string& from, const std::string& to);

  const std::vector<Attribute>& all() const { return attributes_; }
  /// As it is spelled, or else in any letter case. Null if there is none.
  const Attribute* find(std::string_view name) const;
  std::string_view text(const Cell& cell) const { return {texts_.data() + cell.start, cell.length}; }

 private:
  Cell store(Attribute& attribute, u32 item, std::string_view text, std::size_t offset);

  std::vector<Attribute> attributes_;
  std::map<std::string, u32, std::less<>> indices_;
  std::string texts_;
};

/// Nothing, or how a program writes that there is no value, such as NA.
bool is_gap(std::string_view text);
bool is_infinite(std::string_view text);
/// Digits, perhaps with a sign, a point and an exponent.
bool is_numeral(std::string_view text);

}  // namespace congest::formats
