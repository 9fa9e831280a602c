#include "sim/experiment/sweep/results_store.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <numeric>

#include "sim/experiment/run/record.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/log.hpp"

namespace congest {
namespace {

namespace fs = std::filesystem;

std::string prepare_folder(const std::string& folder) {
  make_folder(folder);
  const fs::path results = fs::path(folder) / "results.jsonl";
  for (const char* name : {"results.csv", "report.html"})
    if (!fs::exists(results) && fs::exists(fs::path(folder) / name))
      throw InputError(cat(printable(folder), ": holds a ", name, " from elsewhere; choose another --out"));
  require_writable(results);
  return results.string();
}

/// The system drops the lock when its process ends, however that happens.
void lock_folder(int descriptor, const std::string& folder) {
  if (flock(descriptor, LOCK_EX | LOCK_NB) == 0) return;
  // Network file systems often have only one of the two kinds of lock, or neither.
  if (errno != EWOULDBLOCK && lockf(descriptor, F_TLOCK, 0) == 0) return;
  if (errno == EWOULDBLOCK || errno == EACCES)
    throw InputError(printable(folder) + ": another sweep is running in this folder");
  log::warning(printable(folder) + ": the file system has no locks, so start no second sweep in this folder");
}

/// Those that a sweep left when it was killed.
void remove_drafts(const fs::path& folder) {
  for (const char* part : {"", "traces", "outputs"}) {
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(folder / part, missing)) {
      const std::string end = entry.path().extension();
      const std::string name = entry.path().stem();
      const bool is_draft = end.starts_with(".part") && end.size() > 5 &&
                            end.find_first_not_of("0123456789", 5) == std::string::npos;
      if (is_draft &&
          (*part != 0 || name == "results.jsonl" || name == "results.csv" || name == "report.html"))
        fs::remove(entry);
    }
  }
}

bool starts_like_a_record(std::string_view text) {
  constexpr std::string_view opening = R"({"schema")";
  return opening.starts_with(text.substr(0, opening.size()));
}

}  // namespace

u64 for_each_record(const std::string& path, const std::function<void(const Json&, u64, u64)>& visit) {
  std::ifstream in(path, std::ios::binary);
  if (!in) fail_on_file(path, "open");
  u64 offset = 0;
  u64 number = 0;
  for (std::string line; std::getline(in, line); offset += line.size() + 1) {
    const auto fail = [&](const std::string& cause) {
      throw InputError(cat(printable(path), ':', number, ": ", cause));
    };
    ++number;
    if (trim(line).empty()) continue;
    // After a power cut a file can have its length, and zeros where its data never reached the disk.
    if (const auto zero = line.find('\0');
        zero != std::string::npos && starts_like_a_record(line.substr(0, zero))) {
      log::warning(
          cat(printable(path), ':', number, ": passing over a line with zero bytes, as a crash leaves them"));
      continue;
    }
    const Json record = parse_json(line);
    if (in.eof() && record.is_discarded() && starts_like_a_record(line)) break;
    if (!record.is_object() || !record.contains("schema") || !record.contains("status"))
      fail("not a result record");
    if (record["schema"] > record_schema)
      fail(cat("the record has schema ", to_line(record["schema"]), ", and needs a newer congest"));
    try {
      visit(record, offset, line.size() + 1);
    } catch (const Json::exception& error) {
      fail(cat("a damaged record: ", error.what()));
    }
  }
  if (in.bad()) fail_on_file(path, "read");
  return offset;
}

ResultsStore::Descriptor::Descriptor(const std::string& path, int flags)
    : number(open(path.c_str(), flags | O_CREAT | O_CLOEXEC, 0666)) {
  if (number < 0) fail_on_file(path, "open");
}

ResultsStore::Descriptor::~Descriptor() { close(number); }

ResultsStore::ResultsStore(const std::string& folder, const std::vector<u64>& keys, const Filter& keeps)
    : path_(prepare_folder(folder)),
      lock_(folder + "/.lock", O_RDWR),
      file_(path_, O_RDWR),
      lines_(keys.size()) {
  lock_folder(lock_.number, folder);
  index_existing(folder, keys, keeps);
  const auto add_length = [](u64 sum, const Line& line) { return sum + line.length; };
  if (std::accumulate(lines_.begin(), lines_.end(), u64{0}, add_length) != size_) rewrite();
  if (ftruncate(file_.number, static_cast<off_t>(size_)) != 0) fail_on_file(path_, "write");
  // A last record may lack only its line end.
  if (size_ != 0 && pwrite(file_.number, "\n", 1, static_cast<off_t>(size_ - 1)) != 1)
    fail_on_file(path_, "write");
  sync_name(path_);
  remove_drafts(folder);
}

void ResultsStore::index_existing(const std::string& folder, const std::vector<u64>& keys,
                                  const Filter& keeps) {
  std::vector<std::pair<u64, u64>> run_of;
  run_of.reserve(keys.size());
  for (const u64 key : keys) run_of.emplace_back(key, run_of.size());
  std::ranges::sort(run_of);
  size_ = for_each_record(path_, [&](const Json& record, u64 offset, u64 length) {
    const std::string text = record.value("run", "");
    u64 key = 0;
    std::from_chars(text.data(), text.data() + text.size(), key, 16);
    const auto found = std::ranges::lower_bound(run_of, std::pair(key, u64{0}));
    if (found == run_of.end() || found->first != key)
      throw InputError(
          cat(printable(folder),
              ": holds results of another scenario or other input files, or of another generator (record ",
              stored_ + 1, " is no run of this one); choose another --out"));
    if (has(found->second) || (keeps && !keeps(record))) return;
    lines_[found->second] = {offset, length};
    ++stored_;
    if (record["status"] != "ok") ++failed_;
  });
}

void ResultsStore::append(u64 run, const std::string& record, bool succeeded) {
  const std::string line = record + '\n';
  for (std::size_t done = 0; done < line.size();) {
    const ssize_t written =
        pwrite(file_.number, line.data() + done, line.size() - done, static_cast<off_t>(size_ + done));
    if (written < 0) {
      const int cause = errno;
      [[maybe_unused]] const int resuming_would_mend_it_too =
          ftruncate(file_.number, static_cast<off_t>(size_));
      errno = cause;
      fail_on_file(path_, "write (the same command resumes the sweep)");
    }
    done += static_cast<std::size_t>(written);
  }
  lines_[run] = {size_, line.size()};
  size_ += line.size();
  ++stored_;
  if (!succeeded) ++failed_;
  if (since_sync_.seconds() >= 1) sync();
}

void ResultsStore::sync() {
  sync_file(file_.number, path_);
  since_sync_ = {};
}

void ResultsStore::put_in_order() {
  if (!std::ranges::is_sorted(lines_, {}, &Line::offset)) rewrite();
}

std::string ResultsStore::text_of(const Line& line) const {
  std::string text(line.length - 1, '\0');
  if (pread(file_.number, text.data(), text.size(), static_cast<off_t>(line.offset)) != std::ssize(text))
    fail_on_file(path_, "read");
  return text;
}

Json ResultsStore::record(u64 run) const { return parse_json(text_of(lines_[run])); }

void ResultsStore::rewrite() {
  AtomicFile ordered(path_);
  size_ = 0;
  for (Line& line : lines_) {
    if (line.length == 0) continue;
    ordered.out() << text_of(line) << '\n';
    line.offset = std::exchange(size_, size_ + line.length);
  }
  ordered.commit();
  Descriptor rewritten(path_, O_RDWR);
  std::swap(file_.number, rewritten.number);
}

}  // namespace congest
