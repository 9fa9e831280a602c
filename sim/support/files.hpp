#pragma once

#include <fstream>
#include <string>
#include <string_view>

namespace congest {

/// "PATH: cannot ACTION: the reason in errno", as a FileError.
[[noreturn]] void fail_on_file(const std::string& path, std::string_view action);

/// All bytes of a file, or of standard input for "-". Refuses more than `limit`.
std::string read_bytes(const std::string& path, std::size_t limit);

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
bool same_file(const std::string& one, const std::string& other);

/// Output that appears whole at `commit`, or not at all. Devices, pipes and "-" for standard output are
/// written directly.
class AtomicFile {
 public:
  explicit AtomicFile(const std::string& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  std::ostream& out();
  void commit();

 private:
  std::string path_;
  std::string draft_;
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
