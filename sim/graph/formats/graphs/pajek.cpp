// Pajek's .net files.
#include <algorithm>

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
      for (std::size_t word = 1; word < words_.size(); ++word)
        draft_.graph().add_edge({vertex(0), vertex(word)});
      return;
    }
    draft_.graph().add_edge({vertex(0), vertex(1)});
    if (words_.size() > 2 && parse_real(words_[2])) weigh_last_edge(words_[2]);
  }

  void weigh_last_edge(std::string_view weight) {
    draft_.add_edge_weight(draft_.graph().hyperedges() - 1, weight, source_, offset_);
  }

  void read_vertex() {
    const u32 index = vertex(0);
    if (words_.size() == 1) return;
    if (index >= labels_.size()) labels_.resize(index + 1);
    labels_[index] = words_[1];
    for (std::size_t word = 2; word + 1 < words_.size(); ++word)
      if (words_[word] == "weight") draft_.set_weight(index, words_[word + 1], source_, offset_);
  }

  void read_cells() {
    const u64 columns = draft_.graph().vertices() - first_mode_;
    for (const std::string_view word : words_) {
      const auto value = parse_real(word);
      if (!value) fail(cat("expected a number, but found ", quote(word)));
      if (cells_ == matrix_rows() * columns) fail("the matrix has too many cells");
      const u64 cell = cells_++;
      if (*value == 0) continue;
      draft_.graph().add_edge(
          {static_cast<u32>(cell / columns), static_cast<u32>(first_mode_ + cell % columns)});
      weigh_last_edge(word);
    }
  }

  const Source& source_;
  std::size_t offset_ = 0;
  std::vector<std::string_view> words_;
  std::string section_;
  bool has_vertices_ = false;
  u32 first_mode_ = 0;  ///< In a two-mode network, the vertices of the first.
  u64 cells_ = 0;
  std::vector<std::string> labels_;
  Draft draft_;
};

}  // namespace

Draft read_pajek(const Source& source) { return Pajek(source).read(); }

}  // namespace congest::formats
