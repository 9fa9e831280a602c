#include "sim/support/files/files.hpp"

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
#include "sim/support/process/interrupt.hpp"
#include "sim/support/text.hpp"

namespace congest {

namespace fs = std::filesystem;

namespace {

/// With all symbolic links followed, also one that leads to no file yet.
fs::path resolved(fs::path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0; links < most_links && fs::is_symlink(path, ignored); ++links)
    path = path.parent_path() / fs::read_symlink(path, ignored);
  const fs::path whole = fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  return whole.empty() ? path : whole;
}

}  // namespace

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

std::string first_bytes(const std::string& path) {
  std::string start(4096, '\0');
  std::ifstream in(path, std::ios::binary);
  start.resize(static_cast<std::size_t>(in.read(start.data(), std::ssize(start)).gcount()));
  return start;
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
  if (one.empty() || other.empty() || fs::is_character_file(one, missing)) return false;
  return fs::equivalent(one, other, missing) || resolved(one) == resolved(other);
}

void protect_inputs(const std::string& output, const std::vector<std::string>& inputs) {
  if (output == "-") return;
  for (const std::string& input : inputs)
    if (input != "-" && same_file(output, input))
      throw InputError(printable(output) +
                       ": this command uses that file already; name another for the output");
  if (std::error_code missing;
      output.starts_with("/dev/") || !std::filesystem::is_regular_file(output, missing))
    return;
  for (const char* stream : {"/dev/stdout", "/dev/stderr"})
    if (same_file(output, stream))
      throw InputError(printable(output) +
                       ": what this command prints goes to that file; name another for the output");
}

void require_writable(const std::string& path) {
  std::error_code missing;
  const fs::file_status status = fs::status(path, missing);
  constexpr fs::perms writing = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  if (!fs::is_regular_file(status)) return;
  if ((status.permissions() & writing) == fs::perms::none)
    throw FileError(printable(path) + ": cannot write: the file is read-only");
  if (access(path.c_str(), W_OK) != 0) fail_on_file(path, "write");
}

void require_replaceable(const std::string& path, const std::function<bool(std::string_view)>& is_ours,
                         std::string_view advice) {
  if (std::error_code missing; !fs::is_regular_file(path, missing)) return;
  if (!is_ours(first_bytes(path)))
    throw InputError(
        cat(printable(path), ": this would replace a file that congest did not write; ", advice));
  require_writable(path);
}

void reserve_standard_streams() {
  // In this order, each gets the lowest free number, which is its own.
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

detail::DraftName::DraftName(const std::string& final_path)
    : final_path_(final_path), path_(final_path.empty() ? "" : cat(final_path, ".part", getpid())) {
  if (path_.empty()) return;
  require_writable(final_path);
  note_draft(path_.c_str());
}

detail::DraftName::~DraftName() {
  if (path_.empty()) return;
  unlink(path_.c_str());
  forget_draft(path_.c_str());
}

void detail::DraftName::commit() const {
  if (std::error_code missing; !fs::exists(path_, missing)) return;
  // The bytes must reach the disk before the name does, or a power cut leaves an empty file.
  sync_path(path_, final_path_);
  if (std::rename(path_.c_str(), final_path_.c_str()) != 0) fail_on_file(final_path_, "write");
  sync_name(final_path_);
}

AtomicFile::AtomicFile(const std::string& path) : path_(path == "/dev/stdout" ? "-" : path) {
  if (path_ == "-") return;
  std::error_code ignored;
  if (!path_.starts_with("/dev/") && !path_.starts_with("/proc/") && fs::is_symlink(path_, ignored))
    path_ = resolved(path_).string();
  const auto status = fs::symlink_status(path_, ignored);
  if (!fs::exists(status) || fs::is_regular_file(status)) draft_.emplace(path_);
  stream_.open(draft_ ? draft_->path() : path_,
               std::ios::binary | (draft_ ? std::ios::trunc : std::ios::app));
  if (!stream_) fail_on_file(path, "write");
  if (fs::is_regular_file(status)) fs::permissions(draft_->path(), status.permissions(), ignored);
}

std::ostream& AtomicFile::out() { return path_ == "-" ? std::cout : stream_; }

void AtomicFile::commit() {
  if (path_ == "-") return;
  stream_.close();
  if (!stream_ || (draft_ && access(draft_->path().c_str(), F_OK) != 0)) fail_on_file(path_, "write");
  if (draft_) draft_->commit();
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
