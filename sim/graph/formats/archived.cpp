#include "sim/graph/formats/archived.hpp"

#include <algorithm>
#include <array>

#include "sim/graph/formats/readers.hpp"
#include "sim/support/files/archive.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// More candidates than this are not tried by their content.
constexpr std::size_t most_tried = 20;

/// By an extension that nothing else has, or by KONECT's prefix.
bool is_named_as_instance(const std::string& path) {
  const std::string file = lowercase(file_name(path));
  constexpr std::array common{".txt", ".csv", ".tsv", ".json", ".xml", ".dat"};
  const bool is_common = std::ranges::any_of(
      common, [&](const char* extension) { return file.find(extension) != std::string::npos; });
  return file.starts_with("out.") || (!is_common && !formats_for_path(file).empty());
}

/// SuiteSparse puts x_coord.mtx and the like beside x/x.mtx.
void drop_companions(std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    const std::vector<std::string> parts = split(path, '/');
    if (parts.size() < 2 || parts.back() != parts[parts.size() - 2] + ".mtx") continue;
    const std::string prefix = path.substr(0, path.size() - 4) + '_';
    std::erase_if(paths, [&](const std::string& other) { return other.starts_with(prefix); });
    return;
  }
}

}  // namespace

InstanceText instance_text(std::string bytes, const std::string& name, const std::string& format,
                           std::size_t limit) {
  bytes = decompress(std::move(bytes), name, limit);
  if (!is_archive(bytes)) return {"", to_plain_text(std::move(bytes), name)};
  const auto text_of = [&](const std::string& path) {
    return to_plain_text(unpack(archive_member(bytes, name, path, limit), name, limit), name);
  };
  const auto is_instance = [&](const std::string& path) {
    try {
      const std::string text = text_of(path);
      const Source source{text, name, !format.empty(), path};
      format.empty() ? detect_and_read(source) : read_as(format_named(format), source);
      return true;
    } catch (const InputError&) {
      return false;
    }
  };
  const std::vector<std::string> all = archive_members(bytes, name);
  std::vector<std::string> paths = without_documents(all);
  drop_companions(paths);
  const auto narrow_to = [&](const auto& holds) {
    std::vector<std::string> kept;
    std::ranges::copy_if(paths, std::back_inserter(kept), holds);
    if (!kept.empty()) paths = std::move(kept);
  };
  narrow_to(is_named_as_instance);
  if (paths.size() > 1 && paths.size() <= most_tried) narrow_to(is_instance);
  if (paths.size() > 1) fail_several_members(name, paths);
  if (all.size() > 1) log::note(cat(name, ": of its ", all.size(), " files, read ", printable(paths[0])));
  return {paths[0], text_of(paths[0])};
}

}  // namespace congest::formats
