#include "sim/graph/formats/streamed_file.hpp"

#include <zlib.h>

#include <filesystem>

#include "sim/graph/formats/text/edge_layout.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// The lines of a file that may be gzipped, without empty ones and comments.
class PlainLines {
 public:
  PlainLines(const std::string& path, char comment)
      : file_(gzopen(path.c_str(), "rb"), gzclose), comment_(comment) {
    if (!file_) throw NotPlain("it cannot be opened");
  }

  bool next() {
    while (read_line())
      if (!line_.empty() && line_[0] != comment_) return true;
    return false;
  }
  /// Below a heading, # is data.
  void end_comments() { comment_ = '\n'; }
  std::string_view text() const { return line_; }
  u64 bytes_read() const { return bytes_; }

  /// Parted by runs of the separators.
  const std::vector<u64>& numbers(std::string_view separators) {
    numbers_.clear();
    for (std::size_t at = 0; at < line_.size(); ++at) {
      const std::size_t start = at;
      u64 value = 0;
      for (; at < line_.size() && line_[at] >= '0' && line_[at] <= '9'; ++at)
        value = value * 10 + static_cast<u64>(line_[at] - '0');
      require(at == line_.size() || separators.find(line_[at]) != std::string_view::npos);
      require(at - start <= 1 || (at - start <= 18 && line_[start] != '0'));
      if (at > start) numbers_.push_back(value);
    }
    return numbers_;
  }
  void require(bool is_plain) const {
    if (!is_plain) throw NotPlain(cat("line ", number_, " is not plain"));
  }

 private:
  bool read_line() {
    std::size_t end = buffer_.find('\n', start_);
    while (end == std::string::npos && read_more()) end = buffer_.find('\n', start_);
    if (start_ >= buffer_.size()) return false;
    end = std::min(end, buffer_.size());
    line_ = std::string_view(buffer_).substr(start_, end - start_);
    start_ = end + 1;
    ++number_;
    if (line_.ends_with('\r')) line_.remove_suffix(1);
    if (line_.starts_with(comment_))
      require(line_.find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos);
    require(number_ > 1 || !count_in_comment(line_));
    return true;
  }

  bool read_more() {
    constexpr std::size_t piece = 1 << 20;
    buffer_.erase(0, std::exchange(start_, 0));
    const std::size_t kept = buffer_.size();
    require(kept < 64 * piece);
    buffer_.resize(kept + piece);
    const int count = gzread(file_.get(), buffer_.data() + kept, piece);
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (count < 0 || status != Z_OK) throw NotPlain("it cannot be read to its end");
    buffer_.resize(kept + static_cast<std::size_t>(count));
    bytes_ += static_cast<u64>(count);
    return count != 0;
  }

  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  char comment_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::string_view line_;
  u64 number_ = 0;
  u64 bytes_ = 0;
  std::vector<u64> numbers_;
};

void replay_hmetis(const std::string& path, EdgeSink& sink) {
  constexpr std::string_view blanks = " \t";
  PlainLines lines(path, '%');
  lines.require(lines.next());
  std::vector<u64> header = lines.numbers(blanks);
  lines.require(header.size() == 2 || (header.size() == 3 && (header[2] == 0 || header[2] == 10)));
  header.resize(3);
  const u64 vertices = header[1];
  lines.require(vertices <= most_vertices);
  sink.start(static_cast<u32>(vertices), header[0], 0);
  std::vector<u32> members;
  std::vector<u32> sorted;
  for (u64 edge = 0; edge < header[0]; ++edge) {
    lines.require(lines.next());
    members.clear();
    for (const u64 id : lines.numbers(blanks)) {
      lines.require(id - 1 < vertices);
      members.push_back(static_cast<u32>(id - 1));
    }
    sorted = members;
    std::ranges::sort(sorted);
    lines.require(!sorted.empty() && std::ranges::adjacent_find(sorted) == sorted.end());
    sink.add(members);
  }
  for (u32 vertex = 0; vertex < vertices && header[2] == 10; ++vertex) {
    lines.require(lines.next());
    const std::vector<u64>& weight = lines.numbers(blanks);
    lines.require(weight.size() == 1);
    sink.weigh(vertex, weight[0]);
  }
  lines.require(!lines.next() && vertices <= most_unmentioned + lines.bytes_read());
}

/// Calls visit(id, id) for each line, and returns the names in the heading above them, if there is one.
template <class Visit>
ColumnRoles for_each_pair(const std::string& path, const Visit& visit) {
  PlainLines lines(path, '#');
  lines.require(lines.next());
  const std::size_t gap = lines.text().find_first_of(" \t,");
  lines.require(gap != std::string_view::npos);
  const std::string separator(1, lines.text()[gap]);
  ColumnRoles names{std::string(trim(lines.text().substr(0, gap))),
                    std::string(trim(lines.text().substr(gap + 1)))};
  const bool has_heading = end_columns({names.source, names.target}) == ColumnPair{0, 1};
  if (has_heading) lines.end_comments();
  lines.require(!has_heading || lines.next());
  if (!has_heading && lines.text() == "0,1") throw NotPlain("its first line may be a heading");
  do {
    const std::vector<u64>& ids = lines.numbers(separator);
    lines.require(ids.size() == 2 && std::ranges::count(lines.text(), separator[0]) == 1);
    if (std::max(ids[0], ids[1]) > 2 * most_pins) throw NotPlain("its ids are too large");
    visit(ids[0], ids[1]);
  } while (lines.next());
  return has_heading ? names : ColumnRoles{};
}

NumberSet ids_of_edge_list(const std::string& path, ColumnRoles& columns) {
  NumberSet ids;
  std::optional<std::array<u64, 2>> first;
  u64 later_lines = 0;
  u64 largest = 0;
  columns = for_each_pair(path, [&](u64 one, u64 other) {
    if (!first) return void(first = {one, other});
    ++later_lines;
    largest = std::max({largest, one, other});
    ids.insert(one);
    ids.insert(other);
  });
  const auto [one, other] = first.value_or(std::array<u64, 2>{});
  ids.seal();
  const bool may_be_counts = one == later_lines || other == later_lines ||
                             (one == ids.size() && other > largest) ||
                             (one > std::max(other, later_lines) && !ids.has(one));
  if (may_be_counts && columns.source.empty()) throw NotPlain("its first line may hold counts");
  ids.insert(one);
  ids.insert(other);
  ids.seal();
  if (ids.size() > most_vertices) throw NotPlain("it has too many vertices");
  return ids;
}

}  // namespace

StreamedFile stream_file(const std::string& path, const std::string& format) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error))
    throw NotPlain("it can be read only once");
  const std::vector<const Format*> hinted = formats_for_path(path);
  const std::string likely = !format.empty()                                ? format
                             : hinted.empty() || hinted[0]->name == "orlib" ? "edgelist"
                                                                            : hinted[0]->name;
  if (likely == "hmetis") return {likely, [path](EdgeSink& sink) { replay_hmetis(path, sink); }};
  if (likely != "edgelist") throw NotPlain("it is neither an hMETIS file nor an edge list");
  ColumnRoles columns;
  const NumberSet ids = ids_of_edge_list(path, columns);
  const auto replay = [path, ids](EdgeSink& sink) {
    sink.start(ids.size(), 0, 0);
    for_each_pair(path, [&](u64 one, u64 other) {
      if (!ids.has(one) || !ids.has(other)) throw NotPlain("it changed while it was read");
      one == other ? sink.add_edge({ids.position(one)})
                   : sink.add_edge({ids.position(one), ids.position(other)});
    });
  };
  return {likely, replay, ids, columns};
}

}  // namespace congest::formats
