#include "sim/graph/formats/text/edge_columns.hpp"

#include <algorithm>
#include <set>

#include "sim/graph/formats/text/vertex_ids.hpp"
#include "sim/support/text.hpp"

namespace congest::formats {
namespace {

/// Columns further right are taken as ends only by their names.
constexpr std::size_t most_compared = 24;
/// The least likeness of two columns that may hold the same vertices.
constexpr double plausible = 0.3;

/// What the values of a column are like.
struct Profile {
  enum class Sort : u8 { ids, names, other };

  Profile(const std::vector<Row>& rows, std::size_t column) : counts_rows(rows.size() >= 4) {
    constexpr std::size_t first_rows = 100;
    std::size_t ids = 0;
    std::size_t others = 0;
    for (const Row& row : rows) {
      const std::string_view cell = column < row.fields.size() ? row.fields[column] : "";
      const auto id = cell.empty() ? std::nullopt : whole_id(cell);
      counts_rows = counts_rows && id && (ids == 0 || *id == most + 1 || (ids >= first_rows && *id > most));
      if (id) {
        ++ids;
        least = std::min(least, *id);
        most = std::max(most, *id);
      } else if (cell.empty() || cell[0] == '{' || is_numeral(cell)) {
        ++others;
      } else {
        names.insert(cell);
      }
    }
    sort = others != 0 ? Sort::other : 2 * ids > rows.size() ? Sort::ids : Sort::names;
  }

  /// From 0 to 1. Ids go by their range, since the ends of a large graph's few rows hardly meet.
  double likeness(const Profile& other) const {
    if (sort != other.sort || sort == Sort::other) return 0;
    const auto real = [](u64 number) { return static_cast<double>(number); };
    if (sort == Sort::ids)
      return std::max(0.0, real(std::min(most, other.most)) + 1 - real(std::max(least, other.least))) /
             (real(std::max(most, other.most) - std::min(least, other.least)) + 1);
    const bool meet =
        std::ranges::any_of(names, [&](std::string_view name) { return other.names.contains(name); });
    return meet ? 1 : std::min(names.size(), other.names.size()) > 100 ? plausible : plausible / 2;
  }

  Sort sort = Sort::other;
  u64 least = never;
  u64 most = 0;
  std::set<std::string_view> names;
  bool counts_rows;
};

/// Such as stop1 and stop2, or from_town and to_town.
bool are_twin_names(std::string_view one, std::string_view other) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> roles{{{"source", "target"},
                                                                                 {"from", "to"},
                                                                                 {"src", "dst"},
                                                                                 {"start", "end"},
                                                                                 {"origin", "destination"},
                                                                                 {"tail", "head"},
                                                                                 {"1", "2"},
                                                                                 {"0", "1"},
                                                                                 {"a", "b"},
                                                                                 {"u", "v"}}};
  const std::string first = bare_name(one);
  const std::string second = bare_name(other);
  for (const auto& [from, to] : roles)
    for (std::size_t at = first.find(from); at != std::string::npos; at = first.find(from, at + 1))
      if (std::string(first).replace(at, from.size(), to) == second) return !is_digits(first);
  return false;
}

class Chooser {
 public:
  Chooser(const std::vector<std::string_view>& heading, const std::vector<Row>& sample, const Source& source)
      : heading_(heading),
        sample_(sample),
        source_(source),
        width_(heading.empty() && !sample.empty() ? sample[0].fields.size() : heading.size()) {}

  EdgeColumns choose() && {
    const ColumnRoles& wanted = source_.options.columns;
    const auto named = end_columns(heading_);
    // Among other columns, start and end may be times.
    const bool is_clear =
        named && (bare_name(heading_[(*named)[0]]) != "start" || std::ranges::min(*named) == 0);
    if (!wanted.source.empty()) {
      found_ = {{users_column(wanted.source), users_column(wanted.target)}, {}, true};
      if (found_.ends[0] == found_.ends[1])
        throw InputError(source_.name + ": the source and the target are the same column");
    } else if (is_clear) {
      found_ = {*named, {}, true};
    } else if (width_ > 2) {
      weigh_the_evidence();
    }
    find_weight();
    return std::move(found_);
  }

 private:
  std::size_t users_column(const std::string& name) const {
    std::vector<std::string> names;
    for (std::size_t column = 0; column < std::max<std::size_t>(width_, 2); ++column)
      names.push_back(column_name(heading_, column));
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, lowercase(name), lowercase);
    if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
    if (const auto number = whole_id(name); number && *number - 1 < names.size()) return *number - 1;
    names.resize(std::min(names.size(), most_compared));
    throw InputError(cat(source_.name, ": --columns names the ", printable(unknown("column", name, names))));
  }

  /// Not the names of the rows, nor the weights.
  bool may_hold_vertices(std::size_t column) const {
    if (lowercase(column_name(heading_, column)) == lowercase(source_.options.columns.weight)) return false;
    if (heading_.empty()) return true;
    const std::string_view name = heading_[column];
    return !(column == 0 && name.empty()) && (!is_weight_name(name) || (column < 2 && name.size() == 1));
  }

  bool has_twin_names(ColumnPair pair) const {
    return !heading_.empty() && are_twin_names(heading_[pair[0]], heading_[pair[1]]);
  }
  double likeness(ColumnPair pair) const { return profiles_[pair[0]].likeness(profiles_[pair[1]]); }
  bool has_counter(ColumnPair pair) const {
    return profiles_[pair[0]].counts_rows || profiles_[pair[1]].counts_rows;
  }
  double standing(ColumnPair pair) const {
    return likeness(pair) / (has_counter(pair) ? 4 : 1) +
           (has_twin_names(pair) && likeness(pair) > 0 ? 1 : 0);
  }

  /// The first two columns that can be are the ends, unless names say otherwise. Values only raise a doubt.
  void weigh_the_evidence() {
    std::vector<ColumnPair> pairs;
    for (std::size_t one = 0; one < std::min(width_, most_compared); ++one) {
      profiles_.emplace_back(sample_, one);
      for (std::size_t other = 0; other < width_ && other < most_compared; ++other)
        if (may_hold_vertices(one) && may_hold_vertices(other) &&
            (one < other || has_twin_names({one, other})))
          pairs.push_back({one, other});
    }
    if (pairs.empty())
      pairs.push_back(!heading_.empty() && heading_[0].empty() ? ColumnPair{1, 2} : ColumnPair{0, 1});
    const ColumnPair first = found_.ends = pairs[0];
    if (pairs.size() == 1 || (has_twin_names(first) && likeness(first) > 0)) return;
    const ColumnPair rival =
        std::ranges::max(std::span(pairs).subspan(1), {}, [&](ColumnPair pair) { return standing(pair); });
    const bool is_first_poor = likeness(first) < plausible || has_counter(first);
    const bool are_same =
        std::ranges::minmax(rival).min == first[0] && std::ranges::minmax(rival).max == first[1];
    if (are_same && source_.options.directed) found_.ends = rival;
    if (are_same) return;
    if (standing(rival) > 1 && is_first_poor) {
      found_.ends = rival;
      if (!has_counter(first)) doubt_for(rival);
      return;
    }
    if (likeness(rival) == 0) return;
    // Without a heading, the ends come first by a strong convention.
    const bool is_doubtful = !heading_.empty() ? standing(rival) > standing(first) * 0.7
                                               : sample_.size() >= 4 && likeness(rival) > plausible / 3 &&
                                                     standing(rival) > standing(first) * 1.5;
    if (is_doubtful) doubt_for(rival);
  }

  void doubt_for(ColumnPair other) {
    const auto name = [&](std::size_t column) { return printable(column_name(heading_, column)); };
    found_.doubt = cat("took the columns ", name(found_.ends[0]), " and ", name(found_.ends[1]),
                       " as the ends of the edges",
                       profiles_[found_.ends[0]].counts_rows ? ", although the first counts the rows" : "",
                       other == found_.ends ? "; name others, or confirm these with "
                                            : "; if they are not, name the right ones, as in ",
                       "--columns source=", name(other[0]), ",target=", name(other[1]));
  }

  /// A column with a usual name, or else the one after the ends.
  void find_weight() {
    const auto is_end = [&](std::size_t column) { return std::ranges::count(found_.ends, column) != 0; };
    for (std::size_t column = 0; column < heading_.size(); ++column)
      if (is_weight_name(heading_[column]) && !is_end(column)) return void(found_.weight = column);
    const std::size_t next = std::ranges::max(found_.ends) + 1;
    if (next >= width_ || next != std::ranges::min(found_.ends) + 2) return;
    if (heading_.empty()) return void(found_.weight = next);
    const auto has_number = [&](const Row& row) {
      return next < row.fields.size() && parse_real(row.fields[next]);
    };
    if (width_ == next + 1 && next == (heading_[0].empty() ? 3U : 2U) && !sample_.empty() &&
        std::ranges::all_of(sample_, has_number) &&
        !find_column({heading_[next]},
                     {"time", "timestamp", "ts", "t", "date", "year", "id", "key", "type", "label"}))
      found_.weight = next;
  }

  const std::vector<std::string_view>& heading_;
  const std::vector<Row>& sample_;
  const Source& source_;
  std::size_t width_;
  std::vector<Profile> profiles_;
  EdgeColumns found_;
};

}  // namespace

bool is_weight_name(std::string_view name) { return std::ranges::count(weight_names, lowercase(name)) != 0; }

std::optional<ColumnPair> end_columns(const std::vector<std::string_view>& heading) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 22> pairs{
      {{"source", "target"},
       {"source", "destination"},
       {"source", "dest"},
       {"from", "to"},
       {"src", "dst"},
       {"src", "dest"},
       {"src", "tgt"},
       {"src", "trg"},
       {"u", "v"},
       {"i", "j"},
       {"tail", "head"},
       {"head", "tail"},
       {"start", "end"},
       {"node1", "node2"},
       {"nodea", "nodeb"},
       {"vertex1", "vertex2"},
       {"v1", "v2"},
       {"id1", "id2"},
       {"fromnodeid", "tonodeid"},
       {"fromnode", "tonode"},
       {"sourceid", "targetid"},
       {"origin", "destination"}}};
  for (const auto& [from, to] : pairs)
    if (const auto one = find_column(heading, {from}))
      if (const auto other = find_column(heading, {to})) return {{*one, *other}};
  return {};
}

EdgeColumns choose_edge_columns(const std::vector<std::string_view>& heading, const std::vector<Row>& sample,
                                const Source& source) {
  return Chooser(heading, sample, source).choose();
}

std::string column_name(const std::vector<std::string_view>& heading, std::size_t column) {
  const bool has_own =
      column < heading.size() && !heading[column].empty() &&
      std::ranges::find(heading, heading[column]) == heading.begin() + static_cast<std::ptrdiff_t>(column);
  return has_own ? std::string(heading[column]) : cat(column + 1);
}

}  // namespace congest::formats
