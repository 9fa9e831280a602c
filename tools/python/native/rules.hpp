#pragma once

#include <set>
#include <variant>

#include "protocols/blocks/bfs_tree.hpp"
#include "protocols/blocks/forest_colouring.hpp"
#include "protocols/blocks/reliable_links.hpp"
#include "protocols/blocks/subroutine.hpp"
#include "sim/model/view.hpp"
#include "tools/python/native/fields.hpp"

namespace congest::python {

/// What the nodes of one run have in common: the members of a protocol in C++.
class Rules {
 public:
  using Input =
      std::variant<NodeInput<double>, NodeInput<i64>, NodeInput<Port>, EdgeInput<double>, EdgeInput<i64>>;

  /// `binding` is a congest._binding.Binding.
  Rules(const nb::object& binding, Setup& setup);

  /// These throw ProtocolError for what the protocol has not declared.
  const PythonKind& kind(nb::handle message) const {
    for (const auto& [declared, kind] : kinds_)
      if (declared.is(message)) return kind;
    refuse(message);
  }
  /// Such as "TOKEN(5)", by the first kind that the bits pass for.
  std::string describe(BitReader bits) const;
  std::size_t fields_of(const PythonKind& kind) const { return field_counts_.at(kind.id()); }
  const ReliableKind<AllFields>& reliable(nb::handle wanted) const;
  const Subroutine& subroutine(nb::handle wanted) const;
  const Input& input(nb::handle column) const;
  template <class Block>
  const Block& block(const char* name) const {
    const auto& held = std::get<std::optional<Block>>(blocks_);
    if (!held) refuse_undeclared(std::string("congest.") + name);
    return *held;
  }

  /// The ledger of phases keeps names by their address.
  const char* lasting(const std::string& name) { return phase_names_.insert(name).first->c_str(); }

  nb::object start;  ///< Makes a node's coroutine.
  nb::object known;
  std::array<std::vector<Column>, 2> shown;
  const Lane* lane = nullptr;  ///< While its nodes step.

 private:
  void declare(Setup& setup, nb::handle declared, const std::string& sort, nb::handle details);
  [[noreturn]] static void refuse(nb::handle object);
  [[noreturn]] static void refuse_undeclared(const std::string& name);

  std::vector<std::pair<nb::object, PythonKind>> kinds_;
  std::array<std::size_t, 256> field_counts_{};
  std::vector<std::pair<nb::object, Input>> inputs_;
  std::vector<std::pair<nb::object, ReliableKind<AllFields>>> reliable_;
  std::tuple<std::optional<BfsTree>, std::optional<LeaderElection>, std::optional<GivenTree>,
             std::optional<ForestColouring>>
      blocks_;
  std::vector<std::pair<nb::object, Subroutine>> subroutines_;
  std::set<std::string> phase_names_;
};

}  // namespace congest::python
