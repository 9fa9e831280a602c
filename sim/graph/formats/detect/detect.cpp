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
  if (const std::string name = self_declared_format(source); !name.empty())
    return read_as(format_named(name), source);
  // Nearly any two words are an edge, so the damaged start of another format must not end up there.
  if (const auto hinted = hinted_formats(source); !hinted.empty() && header_numbers(source).empty()) {
    // These extensions also go with edge lists.
    const std::vector<std::string> loose{"orlib", "edgelist", "hyperedges", "adjlist", "pajek"};
    if (std::ranges::count(loose, hinted[0]->name) == 0) return read_as(*hinted[0], source);
  }
  return read_best_fit(source);
}

}  // namespace congest::formats
