// Pajek's .net files, and the network in a .paj project.
#include <algorithm>
#include <cmath>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

class Pajek {
 public:
  explicit Pajek(const Source& source) : source_(source) { draft_.is_graph = true; }

  Draft read() && {
    for (std::size_t end = 0; offset_ < source_.text.size(); offset_ = end + 1) {
      end = std::min(source_.text.find('\n', offset_), source_.text.size());
      const std::string_view line = trim(source_.text.substr(offset_, end - offset_));
      if (line.empty() || line[0] == '%') continue;
      if (line[0] != '*' && (section_.empty() || is_skipping_)) {
        if (!is_skipping_) draft_.notes.push_back(cat("skipped the title ", quote(line)));
        continue;
      }
      cut(line);
      line[0] == '*' ? start_section() : read_line();
    }
    end_section();
    if (!has_vertices_) source_.fail(0, "there is no line *Vertices");
    labels_.resize(labels_.empty() ? 0 : draft_.graph().vertices());
    if (!labels_.empty()) name_by_labels(draft_, std::move(labels_));
    return std::move(draft_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset_, cause); }

  void cut(std::string_view line) {
    words_.clear();
    for (; !line.empty(); line = trim(line)) {
      const bool is_quoted = line[0] == '"';
      const std::size_t end =
          is_quoted ? line.find('"', 1) : std::min(line.find_first_of(" \t"), line.size());
      if (end == std::string_view::npos) fail("a quote is not closed on its line");
      words_.push_back(is_quoted ? line.substr(1, end - 1) : line.substr(0, std::max<std::size_t>(end, 1)));
      line.remove_prefix(is_quoted ? end + 1 : words_.back().size());
    }
  }

  u64 number(std::size_t word, const char* what) const {
    const auto value = word < words_.size() ? whole_id(words_[word]) : std::nullopt;
    if (!value)
      fail(cat("expected ", what, ", but ",
               word < words_.size() ? "found " + quote(words_[word]) : "the line ends"));
    return *value;
  }
  u32 vertex(std::size_t word) const {
    const u64 id = number(word, "a vertex's number");
    if (id - 1 >= draft_.instance.graph.vertices())
      fail(cat("expected a vertex from 1 to ", draft_.instance.graph.vertices(), ", but found ", id));
    return static_cast<u32>(id - 1);
  }

  void end_section() const {
    if (section_ == "*matrix" &&
        cells_ != u64{matrix_rows()} * (draft_.instance.graph.vertices() - first_mode_))
      fail("the matrix is not complete");
  }
  u32 matrix_rows() const { return first_mode_ != 0 ? first_mode_ : draft_.instance.graph.vertices(); }

  void start_section() {
    end_section();
    section_ = lowercase(words_[0]);
    cells_ = 0;
    const std::vector<std::string> known{"*network",   "*vertices", "*edges", "*arcs",
                                         "*edgeslist", "*arcslist", "*matrix"};
    const std::vector<std::string> of_projects{"*partition", "*vector", "*permutation", "*cluster",
                                               "*hierarchy"};
    if (std::ranges::count(of_projects, section_) != 0) {
      draft_.notes.push_back(cat("dropped the section ", quote(words_[0])));
      is_skipping_ = true;
    }
    if (section_ == "*network") is_skipping_ = false;
    if (is_skipping_ && (section_ == "*vertices" || std::ranges::count(of_projects, section_) != 0)) return;
    is_skipping_ = false;
    if (std::ranges::count(known, section_) == 0) fail(unknown("section", section_, known));
    if (section_ != "*vertices") return;
    if (std::exchange(has_vertices_, true)) fail("a second network; a file holds one instance");
    draft_.graph() =
        Hypergraph(source_.allow(number(1, "the number of vertices"), "the number of vertices", offset_));
    if (words_.size() > 2) first_mode_ = vertex(2) + 1;
  }

  void read_line() {
    if (!has_vertices_ || section_ == "*network") fail("expected the line *Vertices");
    if (section_ == "*vertices") return read_vertex();
    if (section_ == "*matrix") return read_cells();
    if (section_.ends_with("list")) {
      // A minus sign only makes the line dotted.
      for (std::string_view& word : words_) word.remove_prefix(word.starts_with('-') ? 1 : 0);
      for (std::size_t word = 1; word < words_.size(); ++word) add_edge(vertex(0), vertex(word), "");
      return;
    }
    const bool has_weight =
        words_.size() > 2 && (parse_real(words_[2]) || words_[2].find_first_of("0123456789+-.") == 0);
    add_edge(vertex(0), vertex(1), has_weight ? words_[2] : "");
    if (has_weight) add_named_numbers(draft_.edge_attributes, draft_.graph().hyperedges() - 1, 3);
  }

  void add_edge(u32 one, u32 other, std::string_view weight) {
    const u32 edge = draft_.graph().hyperedges();
    draft_.graph().add_edge({one, other});
    if (section_.starts_with("*arcs") || (section_ == "*matrix" && first_mode_ == 0)) draft_.mark_arc(edge);
    if (weight.empty()) return;
    // A comma before three digits may part thousands.
    std::string number(weight);
    if (const std::size_t comma = number.find(','); comma != std::string::npos && number.size() - comma != 4)
      number[comma] = '.';
    draft_.edge_attributes.add("weight", edge, number, offset_);
  }

  /// Such as "capacity 4".
  void add_named_numbers(AttributeTable& table, u32 item, std::size_t first) const {
    for (std::size_t word = first; word + 1 < words_.size(); ++word)
      if (words_[word] == "weight" || (!is_numeral(words_[word]) && is_numeral(words_[word + 1])))
        table.add(words_[word], item, words_[word + 1], offset_);
  }

  void read_vertex() {
    const u32 index = vertex(0);
    if (words_.size() == 1) return;
    if (index >= labels_.size()) labels_.resize(index + 1);
    labels_[index] = words_[1];
    add_named_numbers(draft_.vertex_attributes, index, 2);
  }

  void read_cells() {
    const u64 columns = draft_.graph().vertices() - first_mode_;
    for (const std::string_view word : words_) {
      const auto value = parse_real(word);
      if (!value) fail(cat("expected a number, but found ", quote(word)));
      if (cells_ == matrix_rows() * columns) fail("the matrix has too many cells");
      const u64 cell = cells_++;
      if (*value != 0 && std::isfinite(*value))
        add_edge(static_cast<u32>(cell / columns), static_cast<u32>(first_mode_ + cell % columns), word);
    }
  }

  const Source& source_;
  std::size_t offset_ = 0;
  std::vector<std::string_view> words_;
  std::string section_;
  bool has_vertices_ = false;
  bool is_skipping_ = false;  ///< In a part of a project that is no network.
  u32 first_mode_ = 0;        ///< In a two-mode network, the vertices of the first.
  u64 cells_ = 0;
  std::vector<std::string> labels_;
  Draft draft_;
};

}  // namespace

Draft read_pajek(const Source& source) { return Pajek(source).read(); }

}  // namespace congest::formats
