#include <algorithm>
#include <tuple>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// The text after blanks and the comments of DOT.
std::string_view skip_comments(std::string_view text) {
  for (;;) {
    text = trim(text);
    const bool block = text.starts_with("/*");
    if (!block && !text.starts_with("//") && !text.starts_with('#')) return text;
    const std::size_t end = text.find(block ? "*/" : "\n", 1);
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + (block ? 2 : 1));
  }
}

/// A format that says what it is in its first words, or "".
std::string self_declared(const Source& source) {
  const std::string start = lowercase(trim(source.text).substr(0, 16));
  if (start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket")) return "mtx";
  if (start.starts_with('<') && source.text.find("graphml") != std::string_view::npos) return "graphml";
  if (start.starts_with("<?xml")) return "graphml";
  const std::string_view code = skip_comments(source.text);
  if (code.starts_with('{')) return "hif";
  const std::string word =
      lowercase(code.substr(0, std::min<std::size_t>(code.find_first_of(" \t\n{[\"/"), 10)));
  if (word == "graph" || word == "digraph" || word == "strict" || word == "creator") {
    const std::size_t bracket = code.find_first_of("{[");
    if (bracket != std::string_view::npos && code[bracket] == '{') return "dot";
    if (bracket != std::string_view::npos)
      source.fail(0, "this is GML, which is not read; convert it to GraphML");
  }
  Scanner in(source, true);
  if (!in.seek_token() || in.token("") != "p" || in.line_done()) return "";
  const std::string kind = lowercase(in.token(""));
  if (kind == "edge" || kind == "edges" || kind == "col") return "dimacs";
  return in.line_done() && kind != "hs" && kind != "ds" && kind != "td" ? "" : "pace";
}

/// The whole numbers of the first line; none if it has anything else.
std::vector<u64> header_numbers(const Source& source) {
  Scanner in(source);
  std::vector<u64> numbers;
  try {
    if (in.seek_token())
      while (!in.line_done() && numbers.size() < 5) numbers.push_back(in.integer(""));
  } catch (const ReadError&) {
    return {};
  }
  return numbers;
}

/// Tries the layouts that are only numbers, of which several can fit.
class Contest {
 public:
  explicit Contest(const Source& source) : source_(source), hinted_(formats_for_path(source.name)) {}

  void attempt(const char* name) {
    const Format& format = format_named(name);
    try {
      Draft draft = read_as(format, source_);
      const auto same = [&](const Draft& other) { return other.instance.graph == draft.instance.graph; };
      if (is_hinted(name) || std::ranges::none_of(fits_, same)) fits_.push_back(std::move(draft));
    } catch (const ReadError& error) {
      failures_.push_back({name, error});
    }
  }

  bool has_fit() const { return !fits_.empty(); }

  Draft winner(const std::vector<u64>& header) && {
    if (fits_.size() == 1 && fits("edgelist") && !is_hinted("edgelist") && seems_damaged(header))
      fits_.clear();
    if (fits_.empty()) fail();
    const auto unhinted = [&](const Draft& draft) { return !is_hinted(draft.instance.format); };
    // So many formats go by .txt that it cannot speak against an edge list.
    if (!std::ranges::all_of(fits_, unhinted) && !(is_hinted("orlib") && fits("edgelist")))
      std::erase_if(fits_, unhinted);
    // A symmetric list of neighbours with the right count is no accident.
    if (fits("metis"))
      std::erase_if(fits_, [](const Draft& draft) { return draft.instance.format == "hmetis"; });
    if (fits_.size() > 1)
      throw InputError(cat(source_.name, ": the content fits both ", fits_[0].instance.format, " and ",
                           fits_[1].instance.format, "; say which with --format"));
    return std::move(fits_[0]);
  }

 private:
  struct Failure {
    std::string format;
    ReadError error;
  };

  bool is_hinted(std::string_view name) const {
    return std::ranges::count(hinted_, &format_named(name)) != 0;
  }
  bool fits(std::string_view name) const {
    return std::ranges::any_of(fits_, [&](const Draft& draft) { return draft.instance.format == name; });
  }

  /// A damaged hMETIS or METIS file with two ids per line is a fine edge list, but must not be read as one.
  bool seems_damaged(const std::vector<u64>& header) const {
    if (header.size() != 2) return false;
    if (is_hinted("hmetis") || is_hinted("metis")) return true;
    const auto hmetis = std::ranges::find(failures_, "hmetis", &Failure::format);
    const Instance& list = fits_[0].instance;
    const bool first_id_is_unique =
        list.graph.hyperedges() > 2 && std::ranges::count(list.graph.pins, list.graph.pins[0]) == 1;
    return hmetis != failures_.end() && hmetis->error.offset == source_.text.size() &&
           header[0] > header[1] && first_id_is_unique &&
           list.vertex_name(list.graph.pins[0]) == cat(header[0]);
  }

  [[noreturn]] void fail() const {
    // The end of the file is where a count that was misread leads too, so a known extension goes first.
    const bool hint_is_clear = !is_hinted("orlib");
    const auto promise = [&](const Failure& failure) {
      // Any header is a fine first edge, so an edge list that got no further has shown nothing.
      const bool is_stillborn = failure.format == "edgelist" &&
                                std::ranges::count(source_.text.substr(0, failure.error.offset), '\n') < 2;
      return std::tuple(hint_is_clear && is_hinted(failure.format), is_stillborn ? 0 : failure.error.offset,
                        is_hinted(failure.format));
    };
    const Failure& best = *std::ranges::max_element(failures_, {}, promise);
    throw InputError(cat(best.error.what(), " (read as ", best.format, "; --format names another)"));
  }

  const Source& source_;
  std::vector<const Format*> hinted_;
  std::vector<Draft> fits_;
  std::vector<Failure> failures_;
};

}  // namespace

Draft read_as(const Format& format, const Source& source) {
  Draft draft = format.read(source);
  if (draft.instance.format == Instance().format) draft.instance.format = format.name;
  return draft;
}

Draft detect_and_read(const Source& source) {
  if (trim(source.text).empty()) source.fail(0, "the file is empty");
  if (const std::string name = self_declared(source); !name.empty())
    return read_as(format_named(name), source);
  const std::vector<u64> header = header_numbers(source);
  if (header.empty()) {
    // Nearly any two words are an edge, so the damaged start of another format must not end up there.
    const auto hinted = formats_for_path(source.name);
    const bool is_other =
        !hinted.empty() && !std::ranges::count(hinted[0]->extensions, "txt") && hinted[0]->name != "edgelist";
    if (is_other) return read_as(*hinted[0], source);
  }
  Contest contest(source);
  if (header.size() >= 2 && header.size() <= 4) {
    contest.attempt("hmetis");
    contest.attempt("metis");
  }
  if (header.size() == 2) contest.attempt("steiner");
  // Line breaks mean nothing in OR-Library files, but one with its header run on is the less likely reading.
  if (header.size() == 2 || (!header.empty() && !contest.has_fit())) {
    contest.attempt("orlib");
    contest.attempt("rail");
  }
  if (header.size() <= 2 || !contest.has_fit()) contest.attempt("edgelist");
  return std::move(contest).winner(header);
}

}  // namespace congest::formats
