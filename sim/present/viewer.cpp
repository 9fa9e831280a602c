// The data of the viewer's page. A page must stay small enough to open, so it may hold only part of a
// large trace, and then says so.
#include "sim/present/viewer.hpp"
#include "sim/present/palette.hpp"
#include "sim/present/tables/latex.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>
#include <unordered_map>

#include "sim/graph/layout.hpp"
#include "sim/present/assets.hpp"
#include "sim/present/blame.hpp"
#include "sim/support/decimal.hpp"
#include "sim/support/files/files.hpp"
#include "sim/support/json.hpp"
#include "sim/support/log.hpp"
#include "sim/support/text.hpp"
#include "sim/trace/wording.hpp"

namespace congest::present {
namespace {

constexpr u32 most_drawn_nodes = 600;
constexpr u64 most_drawn_links = 2500;
constexpr u64 most_held_links = 30'000;
constexpr u32 most_held_neighbours = 2000;
constexpr std::size_t most_frame_bytes = 16 << 20;
constexpr std::size_t most_bars = 1024;

/// The nodes and links that the page holds, numbered afresh.
struct Excerpt {
  static constexpr u32 absent = std::numeric_limits<u32>::max();

  Excerpt(const TraceReader& trace, std::vector<std::string> names) {
    const Network& network = trace.network();
    const Instance& instance = trace.instance();
    const auto degree = [&](NodeId node) {
      return network.first[network.place_of(node) + 1] - network.first[network.place_of(node)];
    };
    const u32 size = instance.nodes(network.kind);
    if (names.empty()) names = trace.header().filter.nodes;
    centre = select_nodes(instance, network.kind, names);
    is_whole = names.empty() && instance.links(network.kind) <= most_held_links && size <= most_held_links;
    for (NodeId node = 0; node < size; ++node)
      if (centre[node] && (!centre[focus] || degree(node) > degree(focus))) focus = node;
    if (!is_whole && names.empty()) {
      centre.assign(size, false);
      centre[focus] = true;
    }
    index.assign(size, absent);
    for (NodeId node = 0; node < size; ++node)
      if (centre[node]) hold(node);
    for (NodeId node = 0; node < size; ++node) {
      const u32 first = network.first[network.place_of(node)];
      for (Port port = 0; centre[node] && port < degree(node) && (is_whole || port < most_held_neighbours);
           ++port)
        if (const NodeId peer = network.peer_id(first + port); !centre[peer] || node < peer)
          links.emplace_back(index[node], hold(peer));
    }
  }

  u32 hold(NodeId node) {
    if (index[node] == absent) {
      index[node] = static_cast<u32>(nodes.size());
      nodes.push_back(node);
    }
    return index[node];
  }
  bool holds(NodeId node) const { return index[node] != absent; }
  bool holds(const TracedMessage& message) const {
    return holds(message.from) && holds(message.to) && (centre[message.from] || centre[message.to]);
  }

  std::vector<bool> centre;  ///< The nodes whose mail is all there.
  bool is_whole = false;
  NodeId focus = 0;
  std::vector<u32> index;
  std::vector<NodeId> nodes;
  std::vector<std::pair<u32, u32>> links;
};

/// The charts' bars. Each is the maximum over `span` rounds that were not silent; the span doubles as needed.
struct Bars {
  void add(const TracedRound& round) {
    if (rounds++ % span == 0) {
      if (bars.size() == most_bars) halve();
      bars.push_back({round.number, 0, 0, 0});
    }
    widen(bars.back(), {0, round.tally.messages, round.tally.bits, round.tally.longest});
    last_round = round.number;
  }

  using Bar = std::array<u64, 4>;
  static void widen(Bar& bar, const Bar& other) {
    for (std::size_t part = 1; part < bar.size(); ++part) bar[part] = std::max(bar[part], other[part]);
  }
  void halve() {
    for (std::size_t bar = 0; bar < most_bars / 2; ++bar) widen(bars[bar] = bars[2 * bar], bars[2 * bar + 1]);
    bars.resize(most_bars / 2);
    span *= 2;
  }

  std::vector<Bar> bars;
  u64 span = 1;
  u64 rounds = 0;
  Round last_round = 0;
};

class Page {
 public:
  Page(TraceReader& trace, const std::vector<std::string>& nodes, const std::vector<bool>& kinds)
      : trace_(trace), excerpt_(trace, nodes), kinds_(kinds) {}

  void write(std::ostream& out, const Window& window) {
    out << R"({"frames":[)";
    Round last_frame = 0;
    for (const TracedRound* round = trace_.next(); round != nullptr; round = trace_.next()) {
      if (!window.has(round->number)) continue;
      bars_.add(*round);
      if (bytes_ > most_frame_bytes) {
        trace_.skip_messages();
        continue;
      }
      const std::string line = to_script(frame(*round, last_frame == 0));
      out << (last_frame == 0 ? "\n" : ",\n") << line;
      bytes_ += line.size();
      last_frame = round->number;
    }
    if (last_frame != bars_.last_round)
      notify(cat("This page can play rounds up to ", grouped(last_frame),
                 ". For later ones, export with --rounds ", last_frame + 1, "-"));
    if (!excerpt_.is_whole)
      notify("This page holds only the neighbourhoods of chosen nodes. For others, export with --node.");
    if (trace_.header().filter.totals_only)
      notices_.emplace_back("The trace keeps only each round's totals.");
    if (!trace_.damage().empty() && trace_.last_whole_round() < window.last)
      notices_.push_back(trace_.damage());
    out << "]," << to_script(rest()).substr(1);
  }

 private:
  void notify(const std::string& text) {
    log::note(text);
    notices_.push_back(text);
  }

  /// Every piece that can be repeated is a bundle, so it is drawn as the message that ends in it.
  const std::string& drawn_kind(const TracedRound& round, const TracedMessage& message) const {
    const std::vector<KindInfo>& kinds = trace_.header().kinds;
    const bool is_numbered = message.parts != 0 && kinds[message.kind].is_numbered_bundle();
    return kinds[is_numbered ? round.parts_of(message).back().kind : message.kind].name;
  }

  u32 text_index(const TracedRound& round, const TracedMessage& message) {
    const std::string text = describe_message(trace_, round, message);
    const auto [entry, is_new] = text_index_.try_emplace(text, static_cast<u32>(texts_.size()));
    if (is_new) {
      texts_.push_back({drawn_kind(round, message), text, message.bits, message.is_lost, message.delay});
      bytes_ += text.size() + 16;
    }
    return entry->second;
  }

  std::size_t phase_index(const std::string& name) {
    const auto [entry, is_new] = phase_index_.try_emplace(name, phases_.size());
    if (is_new) phases_.push_back(name);
    return entry->second;
  }

  /// For each edge that the page holds: its ends, or twice its client, and its weight. Opposite arcs of
  /// different weights each have their own, with how far from the tail it stands.
  Json edge_weights() const {
    const Instance& instance = trace_.instance();
    const EdgeWeightTable& table = instance.edge_weights;
    Json weights = Json::array();
    for (const u32 arc : instance.has_edge_weights() ? listed_arcs(instance) : std::vector<u32>()) {
      Json entry = ends_of(arc);
      const bool differs = table.of_arc(arc) != table.of_arc(arc ^ 1);
      if (entry.is_null() || (arc % 2 == 1 && !differs)) continue;
      entry.push_back(signed_scaled_text(table.of_arc(arc), table.decimals));
      if (differs) entry.push_back(0.67);
      weights.push_back(std::move(entry));
    }
    return weights;
  }

  /// Those that the page holds, if the graph is directed.
  Json arcs() const {
    Json held = Json::array();
    for (const u32 arc :
         trace_.instance().is_directed() ? listed_arcs(trace_.instance()) : std::vector<u32>())
      if (Json ends = ends_of(arc); !ends.is_null()) held.push_back(std::move(ends));
    return held;
  }

  /// Its tail and head, or twice its client. Null if the page does not hold it.
  Json ends_of(u32 arc) const {
    const Hypergraph& graph = trace_.instance().graph;
    const bool is_graph = trace_.header().network == NetworkKind::graph;
    const NodeId one = is_graph ? graph.pins[arc] : graph.vertices() + arc / 2;
    const NodeId other = is_graph ? graph.pins[arc ^ 1] : one;
    const bool is_held = excerpt_.holds(one) && excerpt_.holds(other) &&
                         (!is_graph || excerpt_.centre[one] || excerpt_.centre[other]);
    return is_held ? Json::array({excerpt_.index[one], excerpt_.index[other]}) : Json();
  }

  /// Marked ports are the nodes that they lead to. JSON has no ∞, so such numbers are texts.
  Json value_json(const TracedValue& value) const {
    if (trace_.columns_of(value.node)[value.column].type == Column::Type::ports) {
      Json nodes = Json::array();
      for (const NodeId node : trace_.marked_by(value))
        if (excerpt_.holds(node)) nodes.push_back(excerpt_.index[node]);
      return nodes;
    }
    const double number = shown_number(trace_, value);
    if (std::isfinite(number)) return number;
    return number > 0 ? "Infinity" : number < 0 ? "-Infinity" : "NaN";
  }

  /// The first frame has all that happened before it, so that a window starts from the right state.
  Json frame(const TracedRound& round, bool is_first) {
    Json mail = Json::array();
    const TracedMessage* previous = nullptr;
    u32 text = 0;
    for (const TracedMessage& message : round.messages) {
      if (!excerpt_.holds(message) || !is_of_kinds(round, message, kinds_)) continue;
      if (previous == nullptr || previous->first_word != message.first_word ||
          previous->is_lost != message.is_lost || previous->delay != message.delay)
        text = text_index(round, message);
      previous = &message;
      for (const u32 number : {excerpt_.index[message.from], excerpt_.index[message.to], text})
        mail.push_back(number);
    }
    Json values = Json::array();
    const auto add_value = [&](const TracedValue& value) {
      if (!excerpt_.holds(value.node)) return;
      values.push_back(excerpt_.index[value.node]);
      values.push_back(value.column);
      values.push_back(value_json(value));
    };
    Json halted = Json::array();
    Json crashed = Json::array();
    if (is_first) {
      for (const NodeId node : excerpt_.nodes) {
        for (u32 column = 0; column < trace_.columns_of(node).size(); ++column)
          add_value({node, column, trace_.value(node, column)});
        if (trace_.has_halted(node)) halted.push_back(excerpt_.index[node]);
        if (trace_.has_crashed(node)) crashed.push_back(excerpt_.index[node]);
      }
    } else {
      std::ranges::for_each(round.values, add_value);
      for (const NodeId node : round.halted)
        if (excerpt_.holds(node)) halted.push_back(excerpt_.index[node]);
      for (const NodeId node : round.crashed)
        if (excerpt_.holds(node)) crashed.push_back(excerpt_.index[node]);
    }
    return Json::array({round.number, round.tally.messages, round.tally.bits, round.tally.longest,
                        std::move(mail), std::move(values), std::move(halted), std::move(crashed),
                        phase_index(round.phase)});
  }

  /// The names of fields that hold an id in every kind that has them.
  std::set<std::string> id_fields() const {
    std::set<std::string> names;
    for (const bool is_id : {true, false})
      for (const KindInfo& kind : trace_.header().kinds)
        for (const FieldInfo& field : kind.fields)
          if ((field.type == FieldInfo::Type::id && field.bits != 0) == is_id)
            is_id ? void(names.insert(field.name)) : void(names.erase(field.name));
    return names;
  }

  Json rest() const {
    const TraceHeader& header = trace_.header();
    const Instance& instance = trace_.instance();
    Json nodes = Json::array();
    const std::vector<NodeId> ids = header.numbering.make_ids(instance.nodes(header.network));
    for (const NodeId node : excerpt_.nodes) {
      const bool is_vertex = node < instance.graph.vertices();
      nodes.push_back(
          {is_vertex ? instance.vertex_name(node) : cat(node - instance.graph.vertices() + 1),
           is_vertex ? 0 : 1,
           is_vertex ? instance.in_user_units(static_cast<double>(instance.graph.weights[node])) : 0,
           static_cast<bool>(excerpt_.centre[node]), static_cast<bool>(trace_.selected()[node]),
           ids.empty() ? node : ids[node]});
    }
    Json columns{Json::array(), Json::array()};
    constexpr std::array type_names{"number", "amount", "fill", "state", "length", "ports", "id"};
    for (std::size_t side = 0; side < 2; ++side)
      for (const Column& column : header.columns.at(side))
        columns[side].push_back({{"name", column.name},
                                 {"type", type_names.at(static_cast<std::size_t>(column.type))},
                                 {"labels", column.labels}});
    const bool is_drawn =
        excerpt_.is_whole && nodes.size() <= most_drawn_nodes && excerpt_.links.size() <= most_drawn_links;
    auto places = is_drawn ? own_layout(instance, header.network) : VertexPositions();
    const bool is_to_scale = !places.empty();
    if (is_drawn && !is_to_scale) places = lay_out(static_cast<u32>(nodes.size()), excerpt_.links);
    const Json record = parse_json(trace_.record());
    const Blame blame = blame_in(trace_);
    std::vector<u32> blamed;
    for (const NodeId node : blame.nodes)
      if (excerpt_.holds(node)) blamed.push_back(excerpt_.index[node]);
    Json data{{"protocol", header.protocol},
              {"instance", instance.name},
              {"network", name_of(header.network)},
              {"budget", header.budget},
              {"delay", header.delay},
              {"linkCount", instance.links(header.network)},
              {"record", record.is_object() ? record : Json()},
              {"kinds", names_of(header.kinds)},
              {"idFields", id_fields()},
              {"columns", columns},
              {"nodes", nodes},
              {"links", excerpt_.links},
              {"arcs", arcs()},
              {"edgeWeights", edge_weights()},
              {"phases", phases_},
              {"places", is_drawn ? Json(places) : Json()},
              {"isToScale", is_to_scale},
              {"focus", !blamed.empty() ? blamed[0]
                        : nodes.empty() ? 0
                                        : excerpt_.index[excerpt_.focus]},
              {"blamed", blamed},
              {"firstRound", blame.round},
              {"texts", texts_},
              {"bars", bars_.bars},
              {"barSpan", bars_.span},
              {"notices", notices_}};
    // Besides the data's letters, the page uses some of its own.
    for (const auto& [letter, spelling] : latex_letters(to_line(data) + "\\~^<>|*&%$#_∞×…→·Δ"))
      data["latexLetters"][letter] = spelling;
    for (const u32 colour : palette) data["palette"].push_back(colour_text(colour));
    return data;
  }

  TraceReader& trace_;
  Excerpt excerpt_;
  const std::vector<bool>& kinds_;
  Bars bars_;
  std::unordered_map<std::string, u32> text_index_;
  Json texts_ = Json::array();
  std::unordered_map<std::string, std::size_t> phase_index_;
  std::vector<std::string> phases_;
  std::vector<std::string> notices_;
  std::size_t bytes_ = 0;
};

}  // namespace

void write_viewer(TraceReader& trace, const std::string& path, const Window& window,
                  const std::vector<std::string>& nodes, const std::vector<bool>& kinds) {
  AtomicFile file(path);
  fill_page(file.out(), viewer_page(), [&] { Page(trace, nodes, kinds).write(file.out(), window); });
  file.commit();
}

}  // namespace congest::present
