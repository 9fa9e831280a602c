// What is left to libarchive: zip, and every kind of tar.
#pragma once

#include <string>
#include <vector>

#include "sim/support/files/expansion.hpp"

namespace congest {

bool is_archive(std::string_view bytes);
/// The paths of its plain files, without those that macOS adds. Throws InputError if there are none.
std::vector<std::string> archive_members(std::string_view bytes, const std::string& name);
/// The bytes of the first plain file with that path.
std::string archive_member(std::string_view bytes, const std::string& name, const std::string& path,
                           std::size_t limit);
/// Without those whose names say that they describe the others, such as README, unless that is all.
std::vector<std::string> without_documents(std::vector<std::string> paths);
[[noreturn]] void fail_several_members(const std::string& name, std::vector<std::string> paths);

void bunzip2(std::string_view bytes, Expansion& out);

}  // namespace congest
