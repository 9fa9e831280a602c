#include "sim/support/files/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <memory>

#include "sim/support/errors.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/text.hpp"

namespace congest {
namespace {

constexpr std::size_t most_members = 100'000;

/// libarchive gives names in the thread's locale, and drops those that it cannot.
class Utf8Locale {
 public:
  Utf8Locale() : own_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), before_(uselocale(own_)) {}
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(before_);
    if (own_ != nullptr) freelocale(own_);
  }

 private:
  locale_t own_, before_;
};

bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
}

/// libarchive looks for a zip file's last record only near the end, where a long comment hides it.
std::string_view without_comment(std::string_view zip) {
  constexpr std::size_t record_size = 22;
  for (std::size_t length = 0; length <= 0xFFFF && length + record_size <= zip.size(); ++length) {
    const std::string_view record = zip.substr(zip.size() - length - record_size, record_size);
    if (record.starts_with("PK\x05\x06") &&
        static_cast<u8>(record[20]) + 256U * static_cast<u8>(record[21]) == length)
      return zip.substr(0, zip.size() - length);
  }
  return zip;
}

class ArchiveReader {
 public:
  explicit ArchiveReader(std::string_view bytes) : archive_(archive_read_new(), archive_read_free) {
    if (!archive_) throw std::bad_alloc();
    archive_read_support_format_tar(archive_.get());
    archive_read_support_format_zip_seekable(archive_.get());
    if (is_zip(bytes)) bytes = without_comment(bytes);
    status_ = archive_read_open_memory(archive_.get(), bytes.data(), bytes.size());
  }

  bool has_failed() const { return status_ < ARCHIVE_WARN || status_ == ARCHIVE_RETRY; }
  /// Moves to the next plain file. False at the end, or on a failure.
  bool next() {
    while (!has_failed()) {
      status_ = archive_read_next_header(archive_.get(), &entry_);
      if (status_ == ARCHIVE_EOF || has_failed()) break;
      if (archive_entry_filetype(entry_) == AE_IFREG && archive_entry_hardlink(entry_) == nullptr)
        return true;
    }
    return false;
  }
  std::string path() const {
    const char* const text = archive_entry_pathname(entry_);
    return text != nullptr ? text : "";
  }

  void copy_to(Expansion& out) {
    if (archive_entry_is_encrypted(entry_) != 0) out.fail("is encrypted");
    out.require_room(static_cast<u64>(std::max<la_int64_t>(archive_entry_size(entry_), 0)));
    for (;;) {
      const la_ssize_t count = archive_read_data(archive_.get(), out.piece(), Expansion::piece_size);
      if (count < 0) out.fail();
      if (count == 0) return;
      out.keep(static_cast<std::size_t>(count));
    }
  }

 private:
  Utf8Locale locale_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  archive_entry* entry_ = nullptr;
  int status_;
};

}  // namespace

bool is_archive(std::string_view bytes) {
  if (is_zip(bytes)) return true;
  // The oldest tar has no mark but its checksum.
  if (bytes.size() < 512 || bytes.substr(0, 512).find('\0') == std::string_view::npos || bytes[0] == '\0')
    return false;
  return bytes.substr(257, 5) == "ustar" || !ArchiveReader(bytes).has_failed();
}

std::vector<std::string> archive_members(std::string_view bytes, const std::string& name) {
  std::vector<std::string> paths;
  ArchiveReader reader(bytes);
  while (reader.next()) {
    std::string path = reader.path();
    if (path == "[Content_Types].xml" || path == "mimetype")
      throw InputError(name + ": a spreadsheet or document is not read; save it as CSV");
    if (paths.size() == most_members)
      throw InputError(cat(name, ": the archive has more than the limit of ", counted(most_members, "file")));
    if (const std::string file = file_name(path); !file.starts_with("._") && file != ".DS_Store")
      paths.push_back(std::move(path));
  }
  if (reader.has_failed()) throw InputError(name + ": the archive is damaged or cut short");
  if (paths.empty()) throw InputError(name + ": the archive holds no file");
  return paths;
}

std::string archive_member(std::string_view bytes, const std::string& name, const std::string& path,
                           std::size_t limit) {
  return Expansion::of(bytes.size(), name, is_zip(bytes) ? "zip" : "tar", limit, [&](Expansion& out) {
    for (ArchiveReader reader(bytes); reader.next();)
      if (reader.path() == path) return reader.copy_to(out);
    out.fail();
  });
}

std::vector<std::string> without_documents(std::vector<std::string> paths) {
  const auto is_document = [](const std::string& path) {
    const std::string file = lowercase(file_name(path));
    // As whole words, since citations.txt may well be a graph.
    constexpr std::array<std::string_view, 7> words{"readme",  "read_me",  "license",  "licence",
                                                    "copying", "citation", "changelog"};
    const auto starts_with_word = [&](std::string_view word) {
      return file.starts_with(word) &&
             (file.size() == word.size() || std::isalpha(static_cast<u8>(file[word.size()])) == 0);
    };
    constexpr std::array starts{"meta.", "ent.", "."};
    constexpr std::array ends{".html", ".htm", ".md",  ".pdf", ".png", ".jpg",
                              ".svg",  ".bib", ".rst", ".py",  ".md5", ".sha256"};
    return std::ranges::any_of(words, starts_with_word) ||
           std::ranges::any_of(starts, [&](const char* start) { return file.starts_with(start); }) ||
           std::ranges::any_of(ends, [&](const char* end) { return file.ends_with(end); });
  };
  if (!std::ranges::all_of(paths, is_document)) std::erase_if(paths, is_document);
  return paths;
}

void fail_several_members(const std::string& name, std::vector<std::string> paths) {
  constexpr std::size_t most_named = 5;
  if (paths.size() > most_named) {
    paths.resize(most_named);
    paths.emplace_back("...");
  }
  throw InputError(
      cat(name, ": the archive holds several files (", printable(join(paths)), "); extract the one to read"));
}

}  // namespace congest
