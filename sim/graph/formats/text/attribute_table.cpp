#include "sim/graph/formats/text/attribute_table.hpp"

#include <algorithm>
#include <array>

#include "sim/support/text.hpp"

namespace congest::formats {

bool is_gap(std::string_view text) {
  constexpr std::array words{"", "na", "n/a", "nan", "-nan", "null", "none", "<na>", "-"};
  return text.size() <= 4 && std::ranges::find(words, lowercase(text)) != words.end();
}

bool is_infinite(std::string_view text) {
  constexpr std::array words{"inf", "infinity", "∞"};
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return text.size() <= 8 && std::ranges::find(words, lowercase(text)) != words.end();
}

bool is_numeral(std::string_view text) {
  std::size_t at = 0;
  const auto accept = [&](char one, char other) {
    const bool is_next = at < text.size() && (text[at] == one || text[at] == other);
    at += is_next ? 1 : 0;
    return is_next;
  };
  const auto accept_digits = [&] {
    const std::size_t start = at;
    while (at < text.size() && text[at] >= '0' && text[at] <= '9') ++at;
    return at > start;
  };
  accept('+', '-');
  const bool has_whole_part = accept_digits();
  const bool has_decimals = accept('.', '.') && accept_digits();
  if (!has_whole_part && !has_decimals) return false;
  if (!accept('e', 'E')) return at == text.size();
  accept('+', '-');
  return accept_digits() && at == text.size();
}

std::vector<const AttributeTable::Cell*> AttributeTable::Attribute::by_item(u32 items) const {
  std::vector<const Cell*> found(items, fallback ? &*fallback : nullptr);
  for (const Cell& cell : cells) found[cell.item] = &cell;
  return found;
}

u32 AttributeTable::index_of(std::string_view name) {
  if (!attributes_.empty() && attributes_[0].name == name) return 0;
  if (const auto found = indices_.find(name); found != indices_.end()) return found->second;
  attributes_.push_back({std::string(name)});
  return indices_[std::string(name)] = static_cast<u32>(attributes_.size() - 1);
}

AttributeTable::Cell AttributeTable::store(Attribute& attribute, u32 item, std::string_view text,
                                           std::size_t offset) {
  constexpr std::size_t longest = 1000;
  if (is_numeral(text) && text.size() <= longest) {
    attribute.has_number = true;
  } else if (!is_gap(text) && !is_infinite(text)) {
    attribute.has_text = true;
  }
  const std::size_t start = texts_.size();
  texts_ += text.substr(0, longest);
  if (text.size() > longest) texts_ += "...";
  return {start, offset, static_cast<u32>(texts_.size() - start), item};
}

void AttributeTable::add(u32 attribute, u32 item, std::string_view text, std::size_t offset) {
  Attribute& own = attributes_[attribute];
  if (!own.has_text) own.cells.push_back(store(own, item, text, offset));
}

void AttributeTable::set_fallback(std::string_view name, std::string_view text, std::size_t offset) {
  Attribute& own = attributes_[index_of(name)];
  own.fallback = store(own, 0, text, offset);
}

bool AttributeTable::rename(const std::string& from, const std::string& to) {
  const auto found = indices_.find(from);
  if (found == indices_.end() || from == to) return true;
  if (!indices_.try_emplace(to, found->second).second) return false;
  attributes_[found->second].name = to;
  indices_.erase(found);
  return true;
}

const AttributeTable::Attribute* AttributeTable::find(std::string_view name) const {
  if (const auto found = indices_.find(name); found != indices_.end()) return &attributes_[found->second];
  const auto found = std::ranges::find(attributes_, lowercase(name),
                                       [](const Attribute& one) { return lowercase(one.name); });
  return found == attributes_.end() ? nullptr : &*found;
}

}  // namespace congest::formats
