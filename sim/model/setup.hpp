#pragma once

#include <set>

#include "sim/model/description.hpp"
#include "sim/model/message.hpp"

namespace congest {

/// What a protocol's constructor settled, for the runner and the trace.
struct Plan {
  std::vector<KindInfo> kinds{};
  ParamValues params{};
  std::set<Fact> facts_used{};
  double expected_messages = 0;
  /// Why the run started over; empty if it did not.
  std::string started_over{};
};

/// What all nodes know before round 1: the parameters, the declared facts, and the kinds of message.
class Setup {
 public:
  Setup(const Description& description, const Params& params, const Instance& instance, const Shape& shape,
        Plan& plan);

  const Params& params() const { return params_; }
  /// Whether a step has thrown StartOver.
  bool is_second_attempt() const { return !plan_.started_over.empty(); }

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
  /// The largest degree(v) · W / w(v) over the vertices of positive weight.
  double weight_spread();

  /// Declares a kind of message. The name is for traces; only the tag and the fields are sent.
  template <class... Fields>
  Message<Fields...> message(std::string_view name, Tag tag, Fields... fields) {
    const KindId id = declare({std::string(name), std::string(tag.bits), {fields.info()...}});
    return {id, plan_.kinds[id], fields...};
  }
  template <class... Fields>
  Message<Fields...> message(std::string_view name, Fields... fields) {
    return message(name, Tag{}, fields...);
  }
  Signal signal(std::string_view name, std::string_view bits = "1") { return message(name, Tag{bits}); }

  /// Puts the value that the protocol chose for a parameter in the record. An empty one removes it.
  void settle(const std::string& param, const std::string& value);
  /// A rough count, by which long runs are announced, and left out of a default comparison.
  void expect_messages_per_link(double count) {
    plan_.expected_messages = count * static_cast<double>(instance_.links(description_.network));
  }

 private:
  KindId declare(KindInfo kind);
  void use(Fact fact);

  const Description& description_;
  const Params& params_;
  const Instance& instance_;
  const Shape& shape_;
  Plan& plan_;
};

}  // namespace congest
