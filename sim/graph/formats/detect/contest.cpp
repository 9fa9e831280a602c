#include "sim/graph/formats/detect/contest.hpp"

#include <algorithm>
#include <tuple>

#include "sim/graph/formats/readers.hpp"
#include "sim/graph/formats/text/rows.hpp"
#include "sim/graph/formats/text/scanner.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

std::string flag_and_counts(const Draft& draft) {
  const Hypergraph& graph = draft.instance.graph;
  return cat("--format ", draft.instance.format, " (", counted(graph.vertices(), "vertex", "vertices"), ", ",
             counted(graph.hyperedges(), draft.is_graph ? "edge" : "hyperedge"), ')');
}

class Contest {
 public:
  explicit Contest(const Source& source)
      : source_(source), hinted_(hinted_formats(source)), header_(header_numbers(source)) {
    // So many formats go by these that they cannot speak against another.
    is_hint_clear_ = !hinted_.empty() && !is_hinted("orlib") && !is_hinted("hyperedges");
  }

  Draft decide() && {
    attempt_all();
    drop_the_damaged();
    if (fits_.empty()) fail();
    std::ranges::stable_sort(fits_, std::greater(), [&](const Draft& draft) { return standing(draft); });
    const Draft& best = fits_[0];
    if (best.evidence == Evidence::none && !is_clearly_hinted(best)) attempt("hyperedges");
    std::vector<std::string> rivals;
    bool is_tied = false;
    for (const Draft& other : std::span(fits_).subspan(1)) {
      if (!casts_doubt(other, fits_[0])) continue;
      rivals.push_back(flag_and_counts(other));
      is_tied = is_tied || (standing(other) == standing(fits_[0]) && !other.is_later_addition);
    }
    if (is_tied)
      throw InputError(cat(source_.name, ": the content fits several formats; say which: ",
                           flag_and_counts(fits_[0]), " or ", join(rivals, " or ")));
    if (!rivals.empty())
      fits_[0].warnings.push_back(cat("read as with ", flag_and_counts(fits_[0]),
                                      ", but the content also fits ", join(rivals, " and ")));
    return std::move(fits_[0]);
  }

 private:
  struct Failure {
    std::string format;
    ReadError error;
  };

  bool is_hinted(std::string_view name) const {
    return std::ranges::count(hinted_, name == "mtx-rows" ? "mtx" : name, &Format::name) != 0;
  }
  bool is_clearly_hinted(const Draft& draft) const {
    return is_hint_clear_ && is_hinted(draft.instance.format);
  }
  const Draft* fit(std::string_view name) const {
    const auto found =
        std::ranges::find_if(fits_, [&](const Draft& draft) { return draft.instance.format == name; });
    return found == fits_.end() ? nullptr : &*found;
  }
  const ReadError* failure(std::string_view name) const {
    const auto found = std::ranges::find(failures_, name, &Failure::format);
    return found == failures_.end() ? nullptr : &found->error;
  }

  /// The higher wins. What an earlier release read keeps its reading, unless the content speaks against it.
  std::tuple<bool, bool, bool, Evidence, bool> standing(const Draft& draft) const {
    const std::string& format = draft.instance.format;
    const bool is_weakly_hinted =
        is_hinted(format) && (format == "hyperedges" ? fit("adjlist") == nullptr : !has_old_edge_list());
    return {draft.evidence != Evidence::against, is_clearly_hinted(draft), !draft.is_later_addition,
            draft.evidence, is_weakly_hinted};
  }
  bool has_old_edge_list() const { return fit("edgelist") != nullptr && !fit("edgelist")->is_later_addition; }

  bool casts_doubt(const Draft& other, const Draft& best) const {
    if (other.evidence == Evidence::against || (other.instance.graph == best.instance.graph)) return false;
    if (is_clearly_hinted(best))
      return other.evidence == Evidence::strong && best.evidence != Evidence::strong;
    return other.evidence >= best.evidence ||
           (best.evidence != Evidence::strong && is_small() && other.instance.format != "hyperedges") ||
           (!other.is_later_addition && best.is_later_addition);
  }

  void attempt(const char* name) {
    if (fit(name) != nullptr || failure(name) != nullptr) return;
    try {
      if (std::string_view(name) == "edgelist" || std::string_view(name) == "hyperedges")
        refuse_look_alikes(source_);
      Draft draft = read_as(format_named(name), source_);
      const auto same = std::ranges::find_if(
          fits_, [&](const Draft& other) { return other.instance.graph == draft.instance.graph; });
      if (same != fits_.end() && draft.evidence == Evidence::strong) same->evidence = Evidence::strong;
      if (same == fits_.end() || is_hinted(name)) fits_.push_back(std::move(draft));
    } catch (const ReadError& error) {
      failures_.push_back({name, error});
    }
  }

  void attempt_all() {
    if (header_.size() >= 2 && header_.size() <= 4) {
      attempt("hmetis");
      attempt("metis");
    }
    if (std::ranges::any_of(fits_, [&](const Draft& draft) { return is_clearly_hinted(draft); })) return;
    if (!fits_.empty() && fits_[0].instance.format == "hmetis" && (header_.size() == 2 || is_small()) &&
        has_repeated_pin(fits_[0].graph()))
      fits_[0].evidence = Evidence::against;
    if (header_.size() == 2) attempt("steiner");
    // Line breaks mean nothing in OR-Library files, but one with its header run on is the less likely
    // reading.
    if (header_.size() == 2 || (!header_.empty() && fits_.empty())) {
      attempt("orlib");
      attempt("rail");
    }
    const bool may_name_itself = trim(source_.text).starts_with('%') || trim(source_.text).starts_with('#');
    if (header_.size() <= 2 || may_name_itself || is_hinted("edgelist") || !is_past_bare_lists())
      attempt("edgelist");
    if (header_.size() == 3) attempt("mtx");
    // An element 0 fits none of the layouts that count from 1.
    if (header_.size() == 2 && fits_.size() == (fit("edgelist") != nullptr ? 1 : 0)) attempt("sets");
    if (is_hinted("adjlist") || has_adjlist_banner(source_) || !is_past_bare_lists()) attempt("adjlist");
    const bool has_better =
        std::ranges::any_of(fits_, [](const Draft& draft) { return draft.evidence > Evidence::none; });
    // Any text is a list of hyperedges, so its extension counts only with numbers.
    if (is_hinted("hyperedges") && !has_better && !starts_with_counts() &&
        appearance(source_).find("number") != std::string::npos)
      attempt("hyperedges");
  }

  /// Small files fit a layout with counts by chance, so there even a bare list is a rival.
  bool is_small() const { return source_.text.size() < 200; }
  bool is_past_bare_lists() const {
    return !is_small() &&
           std::ranges::any_of(fits_, [](const Draft& draft) { return draft.evidence >= Evidence::usual; });
  }

  /// A damaged file with a header may be a fine list of something else, but must not be read as one.
  void drop_the_damaged() {
    const bool is_alone = fits_.size() == 1;
    std::erase_if(fits_, [&](const Draft& draft) {
      if (is_clearly_hinted(draft)) return false;
      const bool is_doubtful = draft.is_later_addition && draft.evidence < Evidence::usual;
      const bool goes = (draft.is_later_addition && draft.evidence == Evidence::against) ||
                        (is_doubtful && (is_hint_clear_ || starts_with_counts())) ||
                        (is_alone && !draft.is_later_addition && draft.instance.format == "edgelist" &&
                         seems_damaged(draft.instance));
      if (goes && is_doubtful && draft.evidence != Evidence::against && !starts_with_counts())
        passed_over_.push_back(flag_and_counts(draft));
      return goes;
    });
  }

  bool seems_damaged(const Instance& list) const {
    if (header_.size() != 2) return false;
    if (is_hinted("hmetis") || is_hinted("metis")) return true;
    const bool first_id_is_unique =
        list.graph.hyperedges() > 2 && std::ranges::count(list.graph.pins, list.graph.pins[0]) == 1;
    return is_cut_short("hmetis") && header_[0] > header_[1] && first_id_is_unique &&
           list.vertex_name(list.graph.pins[0]) == cat(header_[0]);
  }

  bool is_cut_short(std::string_view name) const {
    return failure(name) != nullptr && failure(name)->offset == source_.text.size();
  }

  /// Any numbers go some way as one of OR-Library's streams, so more must speak for those.
  bool resembles(std::string_view name) const {
    if (name != "orlib" && name != "rail") return name != "adjlist" && name != "hyperedges";
    Rows table(source_, ' ');
    const std::vector<Row> rows = table.peek(3);
    if (header_.size() != 2 || rows.size() < 3) return false;
    const auto is_column = [](const Row& row) {
      return row.fields.size() > 2 && row.fields[1] == cat(row.fields.size() - 2);
    };
    if (name == "rail") return is_column(rows[1]) && is_column(rows[2]);
    const std::string_view cause = failure(name)->what();
    const bool has_wrapped_costs = rows[1].width >= 10 && rows[1].width == rows[2].width;
    return has_wrapped_costs || (is_cut_short(name) && rows[1].width == header_[1] &&
                                 cause.find(" rows ") != std::string_view::npos);
  }

  /// Whether the first line seems to be a header, below which something is missing or wrong.
  bool starts_with_counts() const {
    const auto is_near = [&](const Failure& failed) {
      if (failed.format == "edgelist" || failed.format == "mtx" || !resembles(failed.format)) return false;
      if (failed.format == "orlib" || failed.format == "rail") return true;
      return failed.error.offset == source_.text.size() ||
             std::ranges::count(source_.text.substr(0, failed.error.offset), '\n') >= 10;
    };
    return std::ranges::any_of(failures_, is_near);
  }

  [[noreturn]] void fail() {
    const auto promise = [&](const Failure& failed) {
      // Any header is a fine first edge, so an edge list that got no further has shown nothing.
      const bool is_stillborn = failed.format == "edgelist" && header_.size() >= 2 &&
                                failure("hmetis") != nullptr &&
                                std::ranges::count(source_.text.substr(0, failed.error.offset), '\n') < 2;
      const bool is_stream = failed.format == "orlib" || failed.format == "rail";
      const bool is_plausible = resembles(failed.format);
      return std::tuple(is_hint_clear_ && is_hinted(failed.format), is_plausible, is_stream,
                        is_stillborn ? 0 : failed.error.offset, is_hinted(failed.format));
    };
    const Failure best = *std::ranges::max_element(failures_, {}, promise);
    const std::string_view cause = best.error.what();
    if (!(is_hint_clear_ && best.format != "edgelist") && !starts_with_counts()) refuse_look_alikes(source_);
    std::string text =
        cat(cause, " (read as ", best.format, "). No format fits; the file has ", appearance(source_));
    if (!starts_with_counts() && !(is_hint_clear_ && best.format != "edgelist")) attempt("hyperedges");
    if (const Draft* lists = fit("hyperedges");
        lists != nullptr && lists->evidence != Evidence::against && is_ragged(lists->instance.graph))
      text += cat(". If each line is a hyperedge, with no header above, say ", flag_and_counts(*lists));
    if (!passed_over_.empty()) text += cat(". Against its name, it fits ", join(passed_over_, " and "));
    throw InputError(text);
  }

  /// Not a list of pairs with a few lines damaged, nor one of single words.
  static bool is_ragged(const Hypergraph& lists) {
    u64 longer = 0;
    for (u32 edge = 0; edge < lists.hyperedges(); ++edge) longer += lists.members(edge).size() > 2 ? 1U : 0U;
    return longer * 20 > lists.hyperedges();
  }

  const Source& source_;
  std::vector<const Format*> hinted_;
  std::vector<u64> header_;
  bool is_hint_clear_;
  std::vector<Draft> fits_;
  std::vector<Failure> failures_;
  std::vector<std::string> passed_over_;
};

}  // namespace

Draft read_best_fit(const Source& source) { return Contest(source).decide(); }

}  // namespace congest::formats
