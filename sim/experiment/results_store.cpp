#include "sim/experiment/results_store.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/experiment/record.hpp"
#include "sim/support/files.hpp"

namespace congest {
namespace {

namespace fs = std::filesystem;

std::string prepare_folder(const std::string& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) throw InputError(cat(printable(folder), ": cannot create the folder: ", error.message()));
  const fs::path results = fs::path(folder) / "results.jsonl";
  for (const char* name : {"results.csv", "report.html"})
    if (!fs::exists(results) && fs::exists(fs::path(folder) / name))
      throw InputError(cat(printable(folder), ": holds a ", name, " from elsewhere; choose another --out"));
  return results.string();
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
    const Json record = parse_json(line);
    constexpr std::string_view opening = R"({"schema")";
    if (in.eof() && record.is_discarded() && opening.starts_with(line.substr(0, opening.size()))) break;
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

ResultsStore::ResultsStore(const std::string& folder, const std::vector<u64>& keys)
    : path_(prepare_folder(folder)),
      lock_(folder + "/.lock", O_RDWR),
      file_(path_, O_RDWR),
      lines_(keys.size()) {
  // The system drops the lock when its process ends, however that happens.
  if (flock(lock_.number, LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) fail_on_file(folder, "lock");
    throw InputError(printable(folder) + ": another sweep is running in this folder");
  }
  index_existing(folder, keys);
  if (ftruncate(file_.number, static_cast<off_t>(size_)) != 0) fail_on_file(path_, "write");
  // A last record may lack only its line end.
  if (size_ != 0 && pwrite(file_.number, "\n", 1, static_cast<off_t>(size_ - 1)) != 1)
    fail_on_file(path_, "write");
  for (const auto& entry : fs::directory_iterator(folder))
    for (const char* draft : {"results.jsonl.part", "results.csv.part", "report.html.part"})
      if (entry.path().filename().string().starts_with(draft)) fs::remove(entry);
}

void ResultsStore::index_existing(const std::string& folder, const std::vector<u64>& keys) {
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
      throw InputError(cat(printable(folder),
                           ": holds results of another scenario or other input files (record ", stored_ + 1,
                           " is no run of this one); choose another --out"));
    if (has(found->second)) return;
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
}

void ResultsStore::put_in_order() {
  if (std::ranges::is_sorted(lines_, {}, &Line::offset)) return;
  AtomicFile ordered(path_);
  std::string text;
  for (const Line& line : lines_) {
    text.resize(line.length);
    if (pread(file_.number, text.data(), text.size(), static_cast<off_t>(line.offset)) !=
        static_cast<ssize_t>(text.size()))
      fail_on_file(path_, "read");
    ordered.out() << text;
  }
  ordered.commit();
}

}  // namespace congest
