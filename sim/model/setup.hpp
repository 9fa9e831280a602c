#pragma once

#include <functional>
#include <set>

#include "sim/graph/numbering.hpp"
#include "sim/model/description.hpp"
#include "sim/model/message/message.hpp"
#include "sim/model/node_input.hpp"

namespace congest {

class NetworkSnapshot;

namespace detail {
class Builder;
class Calls;
class Wrapper;
}  // namespace detail

/// A kind of message that the engine itself relies on. A run in which one is lost says what follows from
/// that.
struct VitalKind {
  KindId kind;
  std::string consequence;
};

/// What a protocol's constructor settled, for the runner and the trace.
struct Plan {
  std::vector<KindInfo> kinds{};
  ParamValues params{};
  std::set<Fact> facts_used{};
  double expected_messages = 0;
  /// Why the run started over; empty if it did not.
  std::string started_over{};
  NetworkNumbering numbering{};
  std::vector<InputRequest> inputs{};
  std::set<std::string> derived_facts_used{};
  u64 budget = 0;
  std::vector<VitalKind> vital_kinds{};
  std::vector<InputRequest> edge_inputs{};
  double expected_rounds = 0;
  /// Under a synchroniser: the protocol's own kinds, while `kinds` has those that cross the links.
  std::vector<KindInfo> hosted_kinds{};
  /// Until the run ends: one for each protocol in it that has subroutines, at any depth.
  std::vector<std::shared_ptr<detail::Calls>> calls{};
  /// Until the run ends, if the protocol has one.
  std::function<void(const NetworkSnapshot&)> invariant{};
  bool has_unusable_invariant = false;

  const std::vector<KindInfo>& own_kinds() const { return hosted_kinds.empty() ? kinds : hosted_kinds; }
};

/// What all nodes know before round 1: the parameters, the declared facts, and the kinds of message.
class Setup {
 public:
  Setup(const Description& description, const Params& params, const Instance& instance, const Shape& shape,
        Plan& plan);

  const Params& params() const { return *params_; }
  bool declares(Fact fact) const { return description_.has(fact); }
  /// Whether a step has thrown StartOver.
  bool is_second_attempt() const { return !plan_.started_over.empty(); }
  /// B, the bits per link, direction and round.
  u64 budget() const { return plan_.budget; }

  /// Whether the run is on a directed graph, which takes Need::directed.
  bool is_directed() const { return instance_.is_directed(); }

  /// N, the nodes of the network that the protocol runs on.
  u32 nodes();
  u64 links();
  /// f, and at least 1.
  u32 rank();
  /// Δ, and at least 1.
  u32 max_degree();
  /// W, as an integer, and at least 1.
  Weight max_weight();
  /// The least weight above 0, as an integer. 1 if there is none.
  Weight least_weight();
  bool any_zero_weight();
  /// The largest absolute edge weight, as an integer, and at least 1.
  Weight max_edge_weight();
  /// The width of a field for the weight of any path of up to N edges. It reads those two facts.
  u32 distance_bits();
  /// The width of a field for the sum of all vertices' weights. It reads N and W.
  u32 total_weight_bits();
  /// The width of a field for any id. Knowing N implies it.
  u32 id_bits();
  /// The most links on a shortest path, within any one component.
  u32 hop_diameter();
  /// One of the description's `derived_facts`.
  double derived(std::string_view name);
  /// The largest degree(v) · W / w(v), for programs written against release 0.1.0.
  double weight_spread();

  /// A column of the nodes' inputs, as a double or an integer type. Without a fallback, a node that lacks a
  /// value is an error, unless all servers or all clients do; those then have 0.
  template <class T = double>
    requires std::is_same_v<T, double> || std::is_integral_v<T>
  NodeInput<T> input(const std::string& name, std::type_identity_t<std::optional<T>> fallback = {}) {
    return NodeInput<T>(ask_for(InputRequest::for_numbers(name, fallback)));
  }
  /// The same for a numeric attribute of the edges, such as "capacity".
  template <class T = double>
    requires std::is_same_v<T, double> || std::is_integral_v<T>
  EdgeInput<T> edge_input(const std::string& name, std::type_identity_t<std::optional<T>> fallback = {}) {
    return EdgeInput<T>(ask_edges_for(InputRequest::for_numbers(name, fallback)));
  }
  /// A column of neighbours' names, as ports. An empty cell is no_port.
  NodeInput<Port> port_input(std::string name) {
    return NodeInput<Port>(ask_for({std::move(name), InputRequest::Type::port}));
  }

  /// Declares a kind of message. The name is for traces; only the tag and the fields are sent.
  template <class... Fields>
  Message<Fields...> message(std::string_view name, Tag tag, Fields... fields) {
    const KindId id = declare({std::string(name), std::string(tag.bits), {fields.info()...}}, true);
    return {id, plan_.kinds[id], fields...};
  }
  /// In a program, and on shared links, the kind gets a tag by itself. Otherwise it has none, or a signal
  /// "1".
  template <class... Fields>
  Message<Fields...> message(std::string_view name, Fields... fields) {
    const KindId id =
        declare({std::string(name), sizeof...(Fields) == 0 ? "1" : "", {fields.info()...}}, false);
    return {id, plan_.kinds[id], fields...};
  }
  Signal signal(std::string_view name) { return message(name); }
  Signal signal(std::string_view name, std::string_view bits) { return message(name, Tag{bits}); }

  /// Lets a node send several messages on a port in one round, and use Node::queue. The constructor then
  /// runs twice, as a program's does: once to count the kinds, and once with their tags.
  void share_links() { stage_.shares_links = true; }

  /// Puts the value that the protocol chose for a parameter in the record. An empty one removes it.
  void settle(const std::string& param, const std::string& value);
  /// A rough count, by which long runs are announced, and left out of a default comparison.
  void expect_messages_per_link(double count) {
    plan_.expected_messages = count * static_cast<double>(instance_.links(description_.network));
  }
  /// For a protocol that sleeps through most of a long timetable, since a synchroniser pays for every round.
  void expect_rounds(double count) { plan_.expected_rounds = std::max(plan_.expected_rounds, count); }

 private:
  friend class detail::Builder;

  /// Of the protocol that is being built. A run has two if one follows another.
  struct Stage {
    std::string name;
    u64 index = 0;
    std::size_t first_kind = 0;
    bool shares_links = false;
    std::vector<bool> has_own_tag{};  ///< Per kind.
    std::vector<KindInfo> tagged{};   ///< What the constructor's first run declared.
    std::shared_ptr<detail::Wrapper> wrapper{};
  };

  KindId declare(KindInfo kind, bool has_own_tag);
  void require_open() const;
  void use(Fact fact);
  u32 ask_for(InputRequest request);
  u32 ask_edges_for(const InputRequest& request);

  const Description& description_;
  const Params* params_;
  const Instance& instance_;
  const Shape& shape_;
  Plan& plan_;
  Stage stage_;
  // A subroutine is given bounds for these.
  std::optional<u64> links_;
  std::optional<u32> hop_diameter_;
  bool is_closed_ = false;
};

}  // namespace congest
