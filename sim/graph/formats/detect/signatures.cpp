// The formats that say what they are, and those that are known only to be refused.
#include <algorithm>
#include <set>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/json_events.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/formats/text/scanner.hpp"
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

[[noreturn]] void refuse_format(const Source& source, const char* what,
                                const char* remedy = "convert it to GraphML or an edge list") {
  source.fail(0, cat("this looks like ", what, ", which is not read; ", remedy));
}

/// The first lines that are not empty, trimmed.
std::vector<std::string_view> top_lines(std::string_view text, std::size_t count) {
  std::vector<std::string_view> lines;
  for (text = trim(text); !text.empty() && lines.size() < count; text = trim(text)) {
    lines.push_back(trim(text.substr(0, text.find('\n'))));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

std::string xml_format(const Source& source) {
  std::string_view rest = source.text;
  for (std::size_t open = rest.find('<'); open != std::string_view::npos; open = rest.find('<')) {
    rest.remove_prefix(open + 1);
    if (rest.starts_with("!--")) rest.remove_prefix(std::min(rest.size(), rest.find("-->")));
    if (rest.empty() || rest.substr(0, 1).find_first_of("?!-") == 0) continue;
    const std::string_view root = rest.substr(0, rest.find_first_of(" \t\n>/"));
    if (root.ends_with("gexf")) return "gexf";
    if (root == "html") source.fail(0, "this is a web page; a download may have failed");
    return root.ends_with("graphml") || trim(source.text).starts_with("<?xml") ? "graphml" : "";
  }
  return trim(source.text).starts_with("<?xml") ? "graphml" : "";
}

std::string json_format(const Source& source) {
  const std::vector<std::string_view> keys = outermost_keys(source.text, {"incidences", "links"});
  const auto has_key = [&](std::string_view name) { return std::ranges::count(keys, name) != 0; };
  if (has_key("incidences")) return "hif";
  if (has_key("links")) return "node-link";
  if (has_key("edge-dict")) refuse_format(source, "XGI's old JSON", "have XGI write HIF");
  if (!has_key("edges") && (has_key("adjacency") || has_key("elements")))
    refuse_format(source, "the adjacency or Cytoscape form of JSON", "write the node-link form");
  const bool has_ends = source.text.find("\"source\"") != std::string_view::npos ||
                        source.text.find("\"from\"") != std::string_view::npos;
  return has_key("nodes") && (has_key("directed") || has_ends) ? "node-link" : "hif";
}

std::string keyword_format(const Source& source) {
  const std::string_view code = skip_comments(source.text);
  if (code.starts_with('{')) return json_format(source);
  const std::string word =
      lowercase(code.substr(0, std::min<std::size_t>(code.find_first_of(" \t\n{[\"/"), 10)));
  if (word != "graph" && word != "digraph" && word != "strict" && word != "creator" && word != "version")
    return "";
  std::size_t bracket = code.find_first_of("{[\"");
  while (bracket != std::string_view::npos && code[bracket] == '"') {
    const std::size_t close = code.find('"', bracket + 1);
    bracket = close == std::string_view::npos ? close : code.find_first_of("{[\"", close + 1);
  }
  if (bracket == std::string_view::npos || code.compare(bracket, 2, "{'") == 0) return "";
  if (code[bracket] == '{') return word == "creator" || word == "version" ? "" : "dot";
  return code.find("graph") != std::string_view::npos ? "gml" : "";
}

std::string sectioned_format(const Source& source) {
  bool has_name = false;
  // A title may stand above Pajek's first section.
  for (const std::string_view line : top_lines(source.text, 3))
    if (lowercase(line.substr(0, 10)) == "*vertices ") return "pajek";
  for (const std::string_view line : top_lines(source.text, 200)) {
    const std::string start = lowercase(line.substr(0, 16));
    if (start.starts_with("*vertices") || start.starts_with("*network")) return "pajek";
    if (start.starts_with("33d32945") || start.starts_with("section graph") ||
        start.starts_with("section comment"))
      return "stp";
    if (start == "rows" || start.starts_with("objsense")) return "mps";
    if (start.find_first_of("*%#") != 0 && (!start.starts_with("name") || std::exchange(has_name, true)))
      break;
  }
  return starts_as_lp(source.text) ? "lp" : "";
}

std::string problem_line_format(const Source& source) {
  Scanner in(source, true);
  if (!in.seek_token() || in.token("") != "p" || in.line_done()) return "";
  const std::string kind = lowercase(in.token(""));
  if (kind == "edge" || kind == "edges" || kind == "col" || kind == "sp") return "dimacs";
  if (kind == "hs" || kind == "ds" || kind == "td") return "pace";
  // An edge list may start with a vertex named p, but not with two counts after its neighbour.
  for (int count = 0; count < 2; ++count)
    if (in.line_done() || !is_digits(in.token(""))) return "";
  return is_digits(kind) ? "" : "pace";
}

/// "# vertex", and then a line for each neighbour.
bool looks_like_lgl(const std::vector<std::string_view>& lines) {
  std::set<std::string_view> heads;
  std::set<std::string_view> neighbours;
  bool interleaves = false;
  for (const std::string_view line : lines) {
    const std::vector<std::string_view> words = words_of(line);
    if (words.empty() || words.size() > 2 || (words[0] == "#") != (heads.empty() || words[0] == "#"))
      return false;
    interleaves = interleaves || (words[0] == "#" && !neighbours.empty());
    words[0] == "#" ? heads.insert(words.back()) : neighbours.insert(words[0]);
  }
  return interleaves &&
         std::ranges::any_of(heads, [&](std::string_view head) { return neighbours.contains(head); });
}

/// A line for each vertex, a lone #, and a line for each edge.
bool looks_like_tgf(std::string_view text) {
  const std::size_t divide = text.find("\n#\n", std::max<std::size_t>(text.find('#'), 1) - 1);
  if (divide == std::string_view::npos || trim(text).starts_with('#')) return false;
  std::set<std::string_view> ids;
  for (const std::string_view line : top_lines(text.substr(0, divide), std::string_view::npos))
    if (!ids.insert(line.substr(0, line.find_first_of(" \t"))).second) return false;
  const std::vector<std::string_view> edges = top_lines(text.substr(divide + 3), 200);
  return !edges.empty() && std::ranges::all_of(edges, [&](std::string_view line) {
    const std::vector<std::string_view> words = words_of(line);
    return words.size() >= 2 && ids.contains(words[0]) && ids.contains(words[1]);
  });
}

/// A vertex, one of a few kinds of link, and its neighbours.
bool looks_like_sif(const std::vector<Row>& rows) {
  std::set<std::string_view> kinds;
  std::set<std::string_view> vertices;
  for (const Row& row : rows) {
    if (row.fields.size() == 2) return false;
    for (std::size_t column = 0; column < row.fields.size(); ++column)
      (column == 1 ? kinds : vertices).insert(row.fields[column]);
  }
  const auto is_other = [&](std::string_view kind) { return vertices.contains(kind) || parse_real(kind); };
  const auto ends_in_value = [](const Row& row) {
    return parse_real(row.fields.back()) || row.fields.back().starts_with('{');
  };
  return !kinds.empty() && 3 * kinds.size() <= rows.size() && std::ranges::none_of(kinds, is_other) &&
         std::ranges::none_of(rows, ends_in_value);
}

/// Formats that say what they are, but that are not read.
void refuse_by_first_words(const Source& source) {
  const std::vector<std::string_view> lines = top_lines(source.text, 8);
  const auto starts_a_line = [&](std::string_view word) {
    return std::ranges::any_of(lines, [&](std::string_view line) { return line.starts_with(word); });
  };
  const std::string first = lowercase(lines[0].substr(0, 40));
  if (starts_a_line("DIMENSION") && (starts_a_line("TYPE") || starts_a_line("EDGE_WEIGHT_TYPE")))
    refuse_format(source, "TSPLIB");
  if (first.starts_with("?sndlib") ||
      (first.starts_with('<') && source.text.substr(0, 500).find("sndlib.zib.de") != std::string_view::npos))
    refuse_format(source, "SNDlib");
  if (first == "dl" ||
      ((first.starts_with("dl ") || first.starts_with("dl,")) && first.find('=') != std::string::npos))
    refuse_format(source, "UCINET DL", "save it as Pajek, or leave only the rows of its matrix");
  if (first.starts_with(">>digraph6<<") ||
      (first.starts_with('&') &&
       std::ranges::all_of(lines[0].substr(1), [](char letter) { return letter >= '?' && letter <= '~'; })))
    refuse_format(source, "digraph6");
}

}  // namespace

std::string self_declared_format(const Source& source) {
  const std::string_view text = trim(source.text);
  const std::string start = lowercase(text.substr(0, 16));
  if (start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket")) return "mtx";
  refuse_by_first_words(source);
  if (source.options.separator == 0 && std::ranges::all_of(top_lines(text, 2), is_graph6_line))
    return "graph6";
  if (start.starts_with('<')) return xml_format(source);
  for (const auto detect : {keyword_format, sectioned_format, problem_line_format})
    if (std::string name = detect(source); !name.empty()) return name;
  return has_incidence_heading(source) ? "incidence" : "";
}

void refuse_look_alikes(const Source& source) {
  const std::string name = lowercase(source.member.empty() ? source.name : source.member);
  if (name.ends_with(".lgl") || looks_like_lgl(top_lines(source.text, 200))) refuse_format(source, "LGL");
  if (name.ends_with(".tgf") || looks_like_tgf(source.text)) refuse_format(source, "TGF");
  Rows table(source);
  const std::vector<Row> rows = table.peek(200);
  if (name.ends_with(".sif") || (!has_extension_of(source, "edgelist") && looks_like_sif(rows)))
    refuse_format(source, "SIF");
}

}  // namespace congest::formats
