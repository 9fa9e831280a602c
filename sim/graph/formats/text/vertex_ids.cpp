#include "sim/graph/formats/text/vertex_ids.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "sim/graph/formats/text/rows.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

bool is_padded(std::string_view id) { return id.size() > 1 && id[0] == '0' && is_digits(id); }

/// Names are compared byte by byte, so say where that may surprise.
void note_look_alikes(Draft& draft) {
  std::unordered_map<std::string, std::string_view> by_lowercase;
  for (const std::string& name : draft.instance.vertex_names) {
    const auto [other, is_new] = by_lowercase.try_emplace(lowercase(name), name);
    if (!is_new)
      return draft.notes.push_back(
          cat(quote(other->second), " and ", quote(name), " are taken as two vertices"));
    // The combining accents U+0300 to U+033F start with this byte.
    if (name.find('\xcc') != std::string::npos)
      return draft.notes.push_back(
          cat(quote(name), " has a combining accent, so it differs from that name with an accented letter"));
  }
}

}  // namespace

bool is_id(std::string_view text) { return is_digits(text) && text.size() <= 18; }

std::optional<u64> whole_id(std::string_view text) {
  if (is_id(text)) {
    u64 value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    return value;
  }
  const auto number = text.find_first_of(".+") != std::string_view::npos && text[0] != '+'
                          ? Decimal::parse(text)
                          : std::nullopt;
  return number ? number->whole() : std::nullopt;
}

std::optional<std::vector<u64>> as_numbers(Mentions mentions, Draft& draft) {
  std::vector<u64> ids;
  ids.reserve(mentions.size());
  bool all_digits = true;
  bool any_padded = false;
  for (const std::string_view mention : mentions) {
    u64 value = 0;
    const char* const end = mention.data() + mention.size();
    if (mention.size() <= 18 && !mention.empty() && std::from_chars(mention.data(), end, value).ptr == end) {
      any_padded = any_padded || (mention[0] == '0' && mention.size() > 1);
      ids.push_back(value);
      continue;
    }
    const auto id = whole_id(mention);
    if (!id) return {};
    ids.push_back(*id);
    all_digits = false;
  }
  if (all_digits && !any_padded) return ids;
  std::unordered_map<u64, std::string_view> spelling;
  bool any_spelled_twice = false;
  for (std::size_t index = 0; index < ids.size(); ++index) {
    const std::string_view earlier = spelling.try_emplace(ids[index], mentions[index]).first->second;
    if (earlier == mentions[index]) continue;
    any_spelled_twice = true;
    if (!is_padded(earlier) && !is_padded(mentions[index])) continue;
    draft.warnings.push_back(
        cat(quote(earlier), " and ", quote(mentions[index]), " are taken as two vertices"));
    return {};
  }
  return all_digits || any_spelled_twice ? std::optional(std::move(ids)) : std::nullopt;
}

std::vector<u64> distinct(std::span<const u64> ids) {
  std::vector<u64> sorted;
  if (!ids.empty() && std::ranges::max(ids) / 64 <= ids.size()) {
    NumberSet set;
    for (const u64 id : ids) set.insert(id);
    for (u64 id = 0, last = std::ranges::max(ids); id <= last; ++id)
      if (set.has(id)) sorted.push_back(id);
    return sorted;
  }
  sorted.assign(ids.begin(), ids.end());
  std::ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

void add_numbered(Draft& draft, const Source& source, std::span<const u64> ids, std::optional<u64> count) {
  std::vector<u64> sorted = distinct(ids);
  if (count && *count != sorted.size()) {
    const u64 first = !sorted.empty() && sorted.front() == 0 ? 0 : 1;
    if (!sorted.empty() && sorted.back() - first >= *count)
      source.fail(0, cat("the count of ", grouped(*count), " at the top does not fit the ",
                         counted(sorted.size(), "vertex", "vertices"), " below"));
    sorted.resize(source.allow(*count, "the number of vertices", 0));
    std::iota(sorted.begin(), sorted.end(), first);
  }
  const u32 earlier = draft.graph().vertices();
  for (const u64 id : sorted) draft.add_vertex(std::to_string(id));
  std::vector<u32>& pins = draft.graph().pins;
  pins.reserve(pins.size() + ids.size());
  if (sorted.empty() || sorted.back() / 64 > sorted.size()) {
    for (const u64 id : ids)
      pins.push_back(earlier + static_cast<u32>(std::ranges::lower_bound(sorted, id) - sorted.begin()));
    return;
  }
  NumberSet dense;
  for (const u64 id : sorted) dense.insert(id);
  dense.seal();
  for (const u64 id : ids) pins.push_back(earlier + dense.position(id));
}

void add_named(Draft& draft, const Source& source, Mentions mentions) {
  const auto is_control = [](char letter) {
    return static_cast<u8>(letter) < 32 && letter != '\t' && letter != '\n';
  };
  std::unordered_map<std::string_view, u32> index;
  for (const std::string_view name : mentions) {
    const auto [entry, is_new] = index.try_emplace(name, draft.graph().vertices());
    draft.graph().pins.push_back(entry->second);
    if (!is_new) continue;
    if (std::ranges::any_of(name, is_control))
      source.fail(source.offset_of(name), cat("the name ", quote(name), " has a control character"));
    if (is_spreadsheet_error(name))
      source.fail(source.offset_of(name), cat(quote(name), " is a spreadsheet's error, and no vertex"));
    draft.add_vertex(std::string(name));
  }
  note_look_alikes(draft);
}

void add_mentioned(Draft& draft, const Source& source, Mentions mentions) {
  const auto ids = as_numbers(mentions, draft);
  ids ? add_numbered(draft, source, *ids) : add_named(draft, source, mentions);
}

void name_by_labels(Draft& draft, std::vector<std::string> labels) {
  const std::unordered_set<std::string_view> different(labels.begin(), labels.end());
  if (different.size() == draft.graph().vertices() && !different.contains(""))
    draft.instance.vertex_names = std::move(labels);
}

}  // namespace congest::formats
