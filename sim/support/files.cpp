#include "sim/support/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <iostream>
#include <memory>
#include <system_error>

#include "sim/support/buffer.hpp"
#include "sim/support/errors.hpp"
#include "sim/support/text.hpp"

namespace congest {

namespace fs = std::filesystem;

void fail_on_file(const std::string& path, std::string_view action) {
  const std::string reason = std::generic_category().message(errno);
  throw FileError(cat(printable(path), ": cannot ", action, ": ", reason));
}

std::string read_bytes(const std::string& path, std::size_t limit) {
  const auto close = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(path == "-" ? stdin
                                                                     : std::fopen(path.c_str(), "rb"));
  if (!file) fail_on_file(path, "open");
  const auto check_size = [&](std::size_t size) {
    if (size > limit)
      throw InputError(cat(printable(path), ": larger than the limit of ", counted(limit, "byte")));
  };
  std::string bytes;
  std::error_code no_size;
  if (const auto size = fs::file_size(path, no_size); !no_size) {
    check_size(size);
    reserve_on_huge_pages(bytes, size + 1);
  }
  std::string piece(std::size_t{1} << 16, '\0');
  while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), file.get())) {
    check_size(bytes.size() + count);
    bytes.append(piece, 0, count);
  }
  if (std::ferror(file.get()) != 0) fail_on_file(path, "read");
  return bytes;
}

void sync_file(int descriptor, const std::string& path) {
  // Pipes, devices and some file systems have nothing to sync, and say so.
  while (fsync(descriptor) != 0 && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS)
    if (errno != EINTR) fail_on_file(path, "write to the disk");
}

void sync_path(const std::string& path, const std::string& shown_as) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0 && errno == EACCES) return;  // It may be written, but not read.
  if (descriptor < 0) fail_on_file(shown_as, "write to the disk");
  const std::unique_ptr<const int, void (*)(const int*)> closer(&descriptor,
                                                                [](const int* open) { close(*open); });
  sync_file(descriptor, shown_as);
}

void sync_name(const std::string& path) { sync_path(fs::absolute(path).parent_path(), path); }

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw FileError(cat(printable(path), ": cannot create the folder: ", error.message()));
}

std::string absolute_path(const std::string& path) {
  return path == "-" ? path : fs::absolute(path).lexically_normal().string();
}

std::string file_name(const std::string& path) { return fs::path(path).filename().string(); }

bool same_file(const std::string& one, const std::string& other) {
  std::error_code missing;
  return !one.empty() && (one == other || fs::equivalent(one, other, missing));
}

AtomicFile::AtomicFile(const std::string& path) : path_(path == "/dev/stdout" ? "-" : path) {
  if (path_ == "-") return;
  std::error_code ignored;
  if (!path_.starts_with("/dev/") && !path_.starts_with("/proc/") && fs::is_symlink(path_, ignored))
    path_ = fs::weakly_canonical(path_, ignored).string();
  const auto status = fs::symlink_status(path_, ignored);
  if (!fs::exists(status) || fs::is_regular_file(status)) draft_ = cat(path_, ".part", getpid());
  stream_.open(draft_.empty() ? path_ : draft_,
               std::ios::binary | (draft_.empty() ? std::ios::app : std::ios::trunc));
  if (!stream_) fail_on_file(path, "write");
}

AtomicFile::~AtomicFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

std::ostream& AtomicFile::out() { return path_ == "-" ? std::cout : stream_; }

void AtomicFile::commit() {
  if (path_ == "-") return;
  stream_.close();
  if (!stream_) fail_on_file(path_, "write");
  if (draft_.empty()) return;
  // The bytes must reach the disk before the name does, or a power cut leaves an empty file.
  sync_path(draft_, path_);
  if (std::rename(draft_.c_str(), path_.c_str()) != 0) fail_on_file(path_, "write");
  draft_.clear();
  sync_name(path_);
}

TemporaryFolder::TemporaryFolder() : path_((fs::temp_directory_path() / "congest-XXXXXX").string()) {
  if (mkdtemp(path_.data()) == nullptr) fail_on_file(path_, "create");
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string TemporaryFolder::operator/(std::string_view name) const { return cat(path_, '/', name); }

}  // namespace congest
