// Finds a file's format: by its first words, by its extension, or else by trying those that may fit.
#include <algorithm>

#include "sim/graph/formats/detect/contest.hpp"
#include "sim/graph/formats/readers.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {

std::vector<const Format*> hinted_formats(const Source& source) {
  std::vector<const Format*> of_member = formats_for_path(source.member);
  return of_member.empty() ? formats_for_path(source.name) : of_member;
}

bool has_extension_of(const Source& source, std::string_view format) {
  return std::ranges::count(hinted_formats(source), format, &Format::name) != 0;
}

Draft read_as(const Format& format, const Source& source) {
  Draft draft = format.read(source);
  if (draft.instance.format == Instance().format) draft.instance.format = format.name;
  return draft;
}

Draft detect_and_read(const Source& source) {
  if (trim(source.text).empty()) source.fail(0, "the file is empty");
  const bool has_named_ends = !source.options.columns.source.empty();
  if (const std::string name = self_declared_format(source);
      !name.empty() && !(has_named_ends && name == "incidence"))
    return read_as(format_named(name), source);
  if (has_named_ends) return read_as(format_named("edgelist"), source);
  // These extensions go with any table.
  const std::vector<std::string> loose{"orlib", "edgelist", "hyperedges", "adjlist", "pajek"};
  const auto hinted = hinted_formats(source);
  const bool is_hint_clear = !hinted.empty() && std::ranges::count(loose, hinted[0]->name) == 0;
  // Nearly any two words are an edge, so the damaged start of another format must not end up there.
  if (is_hint_clear && header_numbers(source).empty()) return read_as(*hinted[0], source);
  if (!is_hint_clear && !has_adjlist_banner(source) && is_plainly_a_matrix(source))
    return read_as(format_named("matrix"), source);
  return read_best_fit(source);
}

}  // namespace congest::formats
