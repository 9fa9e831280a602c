#include "sim/trace/diff.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/support/json.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"
#include "sim/trace/wording.hpp"

namespace congest {
namespace {

/// One of the two traces.
struct Side {
  TraceReader& trace;
  const std::string& name;
  const TracedRound* round = nullptr;

  void advance(const Window& window) {
    do {
      round = trace.next();
    } while (round != nullptr && !window.has(round->number));
  }
  Round number() const { return round == nullptr ? never : round->number; }
  /// Whether the run went on past the end of this trace.
  bool is_cut() const { return round == nullptr && !trace.has_whole_run(); }
};

bool is_of_first_release(const Json& record) { return !record.contains("program"); }

/// Release 0.1.0 rounded bounds to the nearest, and could count one iteration too many. The run is the same.
bool was_corrected(const std::string& key, const Json& one, const Json& other) {
  if (!one.is_number() || !other.is_number()) return false;
  const double gap = std::abs(one.get<double>() - other.get<double>());
  if (one.is_number_float()) return gap <= 1e-8 * std::abs(one.get<double>());
  if (key != "iterations" || gap != 1) return false;
  log::note("the iterations differ by one, since release 0.1.0 could count one too many");
  return true;
}

/// Before version 8 phases had no numbers, so "boruvka" in such a trace stands for "boruvka 3" too.
bool stands_for(const Side& side, const std::string& own_phase, const std::string& phase) {
  return side.trace.version() < 8 && phase.starts_with(own_phase + ' ') &&
         phase.find_first_not_of("0123456789", own_phase.size() + 1) == std::string::npos;
}

class Comparison {
 public:
  Comparison(Side one, Side other) : one_(one), other_(other) {
    const TraceFilter& first = one.trace.header().filter;
    const TraceFilter& second = other.trace.header().filter;
    window_ = {std::max(first.window.first, second.window.first),
               std::min(first.window.last, second.window.last)};
    has_detail_ = !first.totals_only && !second.totals_only;
    spans_marks_ = (one.trace.version() < 5) != (other.trace.version() < 5);
  }

  std::string run() {
    const Hypergraph& graph = one_.trace.instance().graph;
    const Hypergraph& other_graph = other_.trace.instance().graph;
    if (one_.trace.header().network != other_.trace.header().network ||
        graph.vertices() != other_graph.vertices() || graph.first != other_graph.first ||
        graph.pins != other_graph.pins)
      return "the networks differ: " + contrast(network_text(one_), network_text(other_));
    one_.advance(window_);
    other_.advance(window_);
    while (one_.round != nullptr || other_.round != nullptr) {
      if (one_.is_cut() || other_.is_cut()) return "";
      const Round number = std::min(one_.number(), other_.number());
      const TracedRound& left = one_.number() == number ? *one_.round : silent_;
      const TracedRound& right = other_.number() == number ? *other_.round : silent_;
      if (const std::string found = compare_rounds(left, right); !found.empty())
        return cat("round ", number, ", ", found);
      if (&left != &silent_) one_.advance(window_);
      if (&right != &silent_) other_.advance(window_);
    }
    if (graph.weights != other_graph.weights) return "the weights differ";
    // A trace of version 1 has no edge weights, whatever its input had.
    const Instance& first = one_.trace.instance();
    const Instance& second = other_.trace.instance();
    if (first.has_edge_weights() && second.has_edge_weights() &&
        (first.edge_weights.values != second.edge_weights.values ||
         first.edge_weights.by_arc != second.edge_weights.by_arc))
      return "the edge weights differ";
    if (first.is_one_way != second.is_one_way) return "the directions differ";
    return one_.is_cut() || other_.is_cut() ? "" : compare_records();
  }

 private:
  std::string contrast(const std::string& left, const std::string& right) const {
    return cat(one_.name, " has ", left, "; ", other_.name, " has ", right);
  }

  static std::string network_text(const Side& side) {
    const NetworkKind kind = side.trace.header().network;
    const Instance& instance = side.trace.instance();
    return cat(printable(instance.name), " (", name_of(kind), ", ", counted(instance.nodes(kind), "node"),
               ", ", counted(instance.links(kind), "link"), ')');
  }

  bool in_both(NodeId node) const { return one_.trace.selected()[node] && other_.trace.selected()[node]; }
  bool in_both(const TracedMessage& message) const {
    const auto keeps = [&](const Side& side) {
      return side.trace.selected()[message.from] || side.trace.selected()[message.to];
    };
    return keeps(one_) && keeps(other_);
  }
  bool in_both(const TracedValue& value) const {
    const auto has_column = [&](const Side& side) {
      return value.column < side.trace.columns_of(value.node).size();
    };
    return in_both(value.node) && (!spans_marks_ || (has_column(one_) && has_column(other_)));
  }

  /// The first items that differ in two ordered lists. One is null if the other has no counterpart.
  template <class Item, class Key, class Same>
  std::pair<const Item*, const Item*> mismatch(const std::vector<Item>& left, const std::vector<Item>& right,
                                               const Key& key, const Same& same) const {
    const auto kept = [&](const Item& item) { return in_both(item); };
    for (auto one = left.begin(), other = right.begin();; ++one, ++other) {
      one = std::find_if(one, left.end(), kept);
      other = std::find_if(other, right.end(), kept);
      if (one == left.end()) return {nullptr, other == right.end() ? nullptr : &*other};
      if (other == right.end() || key(*one) < key(*other)) return {&*one, nullptr};
      if (key(*other) < key(*one)) return {nullptr, &*other};
      if (!same(*one, *other)) return {&*one, &*other};
    }
  }

  std::string compare_messages(const TracedRound& left, const TracedRound& right) const {
    const auto same = [&](const TracedMessage& one, const TracedMessage& other) {
      return one.to == other.to && one.is_lost == other.is_lost && one.delay == other.delay &&
             one.bits == other.bits &&
             one_.trace.header().kinds[one.kind].name == other_.trace.header().kinds[other.kind].name &&
             std::equal(left.words.data() + one.first_word,
                        left.words.data() + one.first_word + ceil_div(one.bits, 64),
                        right.words.data() + other.first_word);
    };
    const auto [one, other] = mismatch(
        left.messages, right.messages, [](const TracedMessage& message) { return message.link(); }, same);
    if (one == nullptr && other == nullptr) return "";
    if (one != nullptr && other != nullptr && one->to != other->to)
      return cat("port ", one->port, ": ",
                 contrast(describe_link(one_.trace, *one), describe_link(other_.trace, *other)));
    return cat(describe_link(one_.trace, one != nullptr ? *one : *other), ": ",
               contrast(one != nullptr ? describe_message(one_.trace, left, *one) : "no message",
                        other != nullptr ? describe_message(other_.trace, right, *other) : "no message"));
  }

  std::string compare_nodes(const std::vector<NodeId>& left, const std::vector<NodeId>& right,
                            const char* verb) const {
    const auto [one, other] = mismatch(left, right, std::identity{}, std::equal_to{});
    if (one == nullptr && other == nullptr) return "";
    return cat(one_.trace.node_name(one != nullptr ? *one : *other), ' ', verb, " only in ",
               one != nullptr ? one_.name : other_.name);
  }

  std::string compare_values(const TracedRound& left, const TracedRound& right) const {
    const auto same = [&](const TracedValue& one, const TracedValue& other) {
      return std::bit_cast<u64>(one.value) == std::bit_cast<u64>(other.value) ||
             (spans_marks_ && std::min(one.value, other.value) == -1 &&
              std::isinf(std::max(one.value, other.value)));
    };
    const auto [one, other] = mismatch(
        left.values, right.values,
        [](const TracedValue& value) { return std::pair(value.node, value.column); }, same);
    if (one == nullptr && other == nullptr) return "";
    const auto text = [](const Side& side, const TracedValue* value) {
      return value == nullptr ? "no change"
                              : printable(cat(side.trace.columns_of(value->node)[value->column].name, " = ",
                                              shown_text(side.trace, *value)));
    };
    return cat(one_.trace.node_name((one != nullptr ? one : other)->node), ": ",
               contrast(text(one_, one), text(other_, other)));
  }

  std::string compare_rounds(const TracedRound& left, const TracedRound& right) const {
    std::string found = has_detail_ ? compare_messages(left, right) : "";
    if (found.empty() && left.tally != right.tally) {
      const auto text = [](const Tally& tally) {
        return cat(counted(tally.messages, "message"), " of ", counted(tally.bits, "bit"));
      };
      found = "in total: " + contrast(text(left.tally), text(right.tally));
    }
    const bool is_same_phase = left.phase == right.phase || stands_for(one_, left.phase, right.phase) ||
                               stands_for(other_, right.phase, left.phase);
    if (found.empty() && !is_same_phase && &left != &silent_ && &right != &silent_)
      found = "the phase: " + contrast(quote(left.phase), quote(right.phase));
    if (!has_detail_) return found;
    if (found.empty()) found = compare_nodes(left.crashed, right.crashed, "crashes");
    if (found.empty()) found = compare_nodes(left.halted, right.halted, "halts");
    if (found.empty()) found = compare_nodes(left.ran, right.ran, "runs");
    return found.empty() ? compare_values(left, right) : found;
  }

  std::string compare_records() const {
    Json left = parse_json(one_.trace.record());
    Json right = parse_json(other_.trace.record());
    for (const char* key : {"status", "rounds", "logical_rounds", "messages", "bits", "max_message_bits",
                            "fingerprint", "phases"})
      if (left[key] != right[key])
        return cat("the record's ", key, ": ", contrast(to_line(left[key]), to_line(right[key])));
    for (const char* key : {"lost", "crashed"})
      if (left.contains(key) && right.contains(key) && left[key] != right[key])
        return cat("the record's ", key, ": ", contrast(to_line(left[key]), to_line(right[key])));
    // Only one of the runs may have been asked for the optimum.
    for (const auto& [key, value] : left["result"].items())
      if (right["result"].contains(key) && right["result"][key] != value &&
          !(is_of_first_release(left) != is_of_first_release(right) &&
            was_corrected(key, value, right["result"][key])))
        return cat("the result's ", printable(key), ": ",
                   contrast(to_line(value), to_line(right["result"][key])));
    return "";
  }

  Side one_;
  Side other_;
  Window window_;
  bool has_detail_;
  /// Before version 5, the built-in protocols marked no ports, and showed -1 for ∞.
  bool spans_marks_;
  TracedRound silent_;
};

}  // namespace

std::string first_difference(TraceReader& one, const std::string& one_name, TraceReader& other,
                             const std::string& other_name) {
  return Comparison({one, one_name}, {other, other_name}).run();
}

}  // namespace congest
