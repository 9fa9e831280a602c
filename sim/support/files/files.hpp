#pragma once

#include <fstream>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace congest {

/// "PATH: cannot ACTION: the reason in errno", as a FileError.
[[noreturn]] void fail_on_file(const std::string& path, std::string_view action);

/// All bytes of a file, or of standard input for "-". Refuses more than `limit`.
std::string read_bytes(const std::string& path, std::size_t limit);

/// Enough of a file to tell its kind. Empty if it cannot be read.
std::string first_bytes(const std::string& path);

/// Waits until what was written to the open file is on the disk. Throws FileError if that fails.
void sync_file(int descriptor, const std::string& path);
/// The same for a file that is not open. An error names `shown_as`.
void sync_path(const std::string& path, const std::string& shown_as);
/// The same for a file's entry in its folder.
void sync_name(const std::string& path);

/// With those above it, unless it is there. Throws FileError.
void make_folder(const std::string& path);

/// "-" stays as it is.
std::string absolute_path(const std::string& path);
std::string file_name(const std::string& path);
/// Whether writing to one would change the other. Neither need exist yet.
bool same_file(const std::string& one, const std::string& other);

/// Refuses to write over one of the inputs, or over what is printed.
void protect_inputs(const std::string& output, const std::vector<std::string>& inputs);
/// Throws FileError if a file is there that is marked read-only, even for a user who may write it all the
/// same.
void require_writable(const std::string& path);
/// For an output whose name the user did not choose. Throws InputError if a file is there that is read-only,
/// or that `is_ours` does not know by its first bytes. `advice` ends the message.
void require_replaceable(const std::string& path, const std::function<bool(std::string_view)>& is_ours,
                         std::string_view advice);
/// A file that is opened while a standard stream is closed takes its place, and gets what is printed. This
/// fills those places, so that using the stream still fails.
void reserve_standard_streams();

namespace detail {

/// The name under which a file is written until it is whole. What has that name is removed at the end of the
/// scope, or when a signal ends the process.
class DraftName {
 public:
  /// For an empty path the name is empty too.
  explicit DraftName(const std::string& final_path);
  DraftName(const DraftName&) = delete;
  DraftName& operator=(const DraftName&) = delete;
  ~DraftName();

  const std::string& path() const { return path_; }
  /// Gives the file its final name, if it has been written.
  void commit() const;

 private:
  std::string final_path_;
  std::string path_;
};

}  // namespace detail

/// Output that appears whole at `commit`, or not at all. Devices, pipes and "-" for standard output are
/// written directly.
class AtomicFile {
 public:
  explicit AtomicFile(const std::string& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile() = default;

  std::ostream& out();
  void commit();

 private:
  std::string path_;
  std::optional<detail::DraftName> draft_;
  std::ofstream stream_;
};

/// A new folder in the system's temporary one, removed with all in it at the end of the scope.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string operator/(std::string_view name) const;

 private:
  std::string path_;
};

}  // namespace congest
