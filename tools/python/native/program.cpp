// A protocol in Python is a program like any other: each node runs a coroutine of C++ that drives Python's.
#include "tools/python/native/program.hpp"

#include "sim/engine/adapter/program_protocol.hpp"
#include "sim/engine/check/judge.hpp"
#include "sim/model/problem.hpp"
#include "sim/support/process/interrupt.hpp"
#include "tools/python/native/instances.hpp"
#include "tools/python/native/node.hpp"
#include "tools/python/native/outputs.hpp"
#include "tools/python/native/shown.hpp"

namespace congest::python {
namespace {

/// Turns what a user's code raises into a ProtocolError with its traceback.
template <class Action>
decltype(auto) explained(const nb::object& binding, const Action& action) {
  try {
    return action();
  } catch (const nb::python_error& error) {
    if (error.matches(PyExc_KeyboardInterrupt)) request_interrupt();
    if (interrupted()) throw ProtocolError("interrupted");
    if (error.matches(PyExc_MemoryError)) throw std::bad_alloc();
    throw ProtocolError(text_of(binding.attr("explain")(error.value())));
  } catch (const ProtocolError& error) {
    throw ProtocolError(in_python_words(error.what()));
  }
}

struct Seat {
  PythonNode* node() const { return object ? nb::inst_ptr<PythonNode>(object) : nullptr; }
  bool has_output() const { return object && node()->output; }

  /// Runs the node's code up to its next wait. Null if it has returned.
  nb::object resume() const {
    PyObject* given = nullptr;
    const PySendResult how = PyIter_Send(coroutine.ptr(), Py_None, &given);
    nb::object result = owned(given);
    if (!node()->broken_rule.empty()) throw ProtocolError(node()->broken_rule);
    require_awaited(*node());
    if (how == PYGEN_RETURN) {
      if (!result.is_none() || !has_output()) node()->output = std::move(result);
      return {};
    }
    if (!nb::isinstance<PythonWait>(result))
      throw ProtocolError(
          "the node awaits something of asyncio; it can await only its own waits, blocks, and coroutines of "
          "those");
    return result;
  }

  nb::object object;
  nb::object coroutine;
};

struct Driver {
  static Task<> run(Node& node, Seat& seat) {
    seat.coroutine = seat.node()->rules->start(seat.object);
    while (const nb::object held = seat.resume()) {
      PythonWait& wait = *nb::inst_ptr<PythonWait>(held);
      try {
        if (wait.block) {
          wait.result = co_await wait.block();
        } else {
          co_await detail::Wait(node, wait.round, wait.until);
          wait.result = inbox_object(wait.node);
        }
      } catch (...) {
        wait.failure = std::current_exception();
      }
    }
    seat.coroutine = {};
  }
};

Verdict::Value verdict_value(nb::handle value) {
  u64 whole = 0;
  if (nb::isinstance<nb::str>(value)) return text_of(value);
  if (PyIndex_Check(value.ptr()) != 0 && nb::try_cast(nb::int_(value), whole)) return whole;
  return static_cast<double>(nb::float_(value));
}

class PythonProgram final : public Program {
 public:
  PythonProgram(Description description, SharedObject binding, Setup& setup)
      : description_(std::move(description)),
        binding_(std::move(binding)),
        name_(detail::Builder(setup).stage_name()),
        first_ordinal_(detail::Builder(setup).first_ordinal()) {
    const InUserCode lock;
    rules_ = explained(*binding_, [&] { return std::make_shared<Rules>(*binding_, setup); });
    shown_ = rules_->shown;
    if (nb::cast<bool>(binding_->attr("has_invariants")))
      detail::Builder(setup).plan().invariant = [this](const NetworkSnapshot& now) {
        explained(*binding_, [&] { check_invariants(now); });
      };
  }
  PythonProgram(const PythonProgram&) = delete;
  PythonProgram& operator=(const PythonProgram&) = delete;
  ~PythonProgram() override {
    const nb::gil_scoped_acquire lock;
    sides_ = {};
    rules_.reset();
  }

  void create_nodes(const Network& network) override {
    // Held throughout, since handing it over for each block would cost more than the block. The interpreter
    // still lets other threads have their turns.
    lock_.emplace();
    for (u32 side = 0; side < 2; ++side) {
      sides_.at(side).places = network.sides.at(side);
      sides_.at(side).coroutines.create(network.sides.at(side));
      sides_.at(side).nodes.resize(network.sides.at(side).count);
    }
  }

  void step(Lane& lane, u32 side) override {
    Running* const block = &sides_.at(side).nodes[lane.first_place - sides_.at(side).places.first_place];
    const auto start = [&](Node& node, u32 index) {
      block[index].state.object = nb::cast(PythonNode{rules_, &node, lane.first_place + index, side});
      return block[index].start(Driver(), node);
    };
    explained(*binding_, [&] {
      const Stepping stepping(*rules_, lane);
      sides_.at(side).coroutines.step(lane, {{name_.c_str(), first_ordinal_}, false}, std::ref(start));
    });
    for_each_bit(lane.resting, [&](u32 index) {
      if (!block[index].state.has_output()) lane.resting &= ~(u64{1} << index);
    });
  }

  void restart(const BlockTurn& turn, u32 side, u64 nodes) override {
    Side& own = sides_.at(side);
    for_each_bit(nodes,
                 [&](u32 index) { own.nodes[turn.first_place - own.places.first_place + index] = {}; });
    own.coroutines.restart(turn.first_place, nodes);
  }

  /// The state is Python's, and lies where that has put it.
  u64 expect(const Network& /*network*/, u32 /*first_place*/, u64 /*nodes*/,
             Lookahead /*stage*/) const override {
    return 0;
  }

  std::vector<Column> columns(u32 side) const override { return shown_.at(side); }
  void show(const Lane& lane, u32 side, double* values) const override {
    for_each_bit(lane.awake, [&](u32 index) {
      const PythonNode* const node = seat(side, lane.first_place + index).node();
      for (std::size_t column = 0; column < shown_.at(side).size(); ++column)
        values[column * block_size + index] =
            node != nullptr && column < node->shown.size() ? node->shown[column] : 0;
    });
  }

  void list_port_sets(const Lane& lane, u32 side, detail::PortSets& sets) const override {
    for_each_bit(lane.awake, [&](u32 index) {
      if (const PythonNode* const node = seat(side, lane.first_place + index).node())
        for (const auto& [column, ports] : node->marked) detail::code_of_ports(ports, &sets);
    });
  }

  void collect_outputs(const Network& /*network*/) override {
    for (u32 side = 0; side < 2; ++side) {
      nb::list values;
      for (const Running& node : sides_.at(side).nodes)
        values.append(node.state.has_output() ? node.state.node()->output : nb::ellipsis());
      given_.at(side) = share(values);
      first_ids_.at(side) = sides_.at(side).places.first_id;
    }
    sides_ = {};
    lock_.reset();
    arrange_outputs();
  }

  void gather_outputs(Ranks& ranks) override {
    const InUserCode lock;
    const nb::module_ pickle = nb::module_::import_("pickle");
    for (SharedObject& values : given_) {
      const nb::bytes own(
          explained(*binding_, [&] { return pickle.attr("dumps")(binding_->attr("portable")(*values)); }));
      nb::list all;
      for (const std::string& part : ranks.share(std::string(own.c_str(), own.size())))
        all.extend(pickle.attr("loads")(nb::bytes(part.data(), part.size())));
      values = share(all);
    }
    first_ids_ = {0, static_cast<NodeId>(nb::len(*given_[0]))};
    arrange_outputs();
  }

  void hash_side(Hash& hash, u32 side) const override {
    if (side == 0) outputs_.hash(hash);
  }
  void tabulate(OutputTable& table) const override {
    given_[0] ? outputs_.tabulate(table) : tabulate_block(Lane(), 0, 0, table);
  }
  void tabulate_block(const Lane& lane, u32 side, u64 nodes, OutputTable& table) const override {
    const InUserCode lock;
    nb::list values;
    for_each_bit(nodes,
                 [&](u32 index) { values.append(seat(side, lane.first_place + index).node()->output); });
    explained(*binding_, [&] {
      GivenOutputs(binding_->attr("columns_to_hand_over")(values, declared_columns(), side)).tabulate(table);
    });
  }

  bool has_check() const override {
    const nb::gil_scoped_acquire lock;
    return nb::cast<bool>(binding_->attr("has_check"));
  }
  Verdict check(const Finished& run) const override {
    if (!has_check()) return {.is_unchecked = true};
    const PythonOutputs outputs{
        std::make_shared<const OutputTable>(detail::outputs_of(description_, *this, run))};
    const InUserCode lock;
    return explained(*binding_, [&] { return own_findings(run, outputs); });
  }

  PhaseMark phase_of(u32 side, u32 place) const override {
    return sides_.at(side).coroutines.phase_of(place);
  }
  PhaseMark counted_phase_of(u32 side, u32 place) const override {
    return sides_.at(side).coroutines.counted_phase_of(place);
  }

 private:
  using Running = detail::Running<Seat, void>;
  struct Side {
    Side() = default;
    Side(const Side&) = delete;
    /// The frames must go before their stacks.
    Side& operator=(Side&& other) noexcept {
      nodes = std::move(other.nodes);
      coroutines = std::move(other.coroutines);
      return *this;
    }

    Network::Side places;
    detail::Coroutines coroutines;
    std::vector<Running> nodes;
  };
  struct Stepping {
    Stepping(Rules& held, const Lane& lane) : rules(held) { rules.lane = &lane; }
    Stepping(const Stepping&) = delete;
    Stepping& operator=(const Stepping&) = delete;
    ~Stepping() { rules.lane = nullptr; }
    Rules& rules;
  };

  const Seat& seat(u32 side, u32 place) const {
    return sides_.at(side).nodes[place - sides_.at(side).places.first_place].state;
  }

  /// Pairs of a name and the word that stands for none in it, or None.
  nb::list declared_columns() const {
    const std::vector<OutputColumn>& of_problem = problem_named(description_.problem).outputs;
    OutputTable table;
    for (const OutputColumn& column : description_.outputs.empty() ? of_problem : description_.outputs)
      table.columns.emplace_back(column.name, OutputValues::Type::whole, 0, false, 0);
    table.name_columns(description_.outputs, of_problem);
    nb::list columns;
    for (const OutputColumn& column : table.columns) {
      using enum OutputColumn::Unit;
      const u64 none = column.unit == port || column.unit == id ? no_port : never;
      columns.append(nb::make_tuple(text_object(column.name), column.unit == plain || column.unit == amount
                                                                  ? nb::none()
                                                                  : nb::cast(none)));
    }
    return columns;
  }

  void arrange_outputs() {
    const InUserCode lock;
    nb::list failed_at;
    try {
      outputs_ = explained(*binding_, [&] {
        return GivenOutputs(binding_->attr("columns")(*given_[0], *given_[1], declared_columns(), failed_at));
      });
    } catch (const ProtocolError& error) {
      const auto [side, index] =
          failed_at.size() == 0 ? std::pair(0U, 0U) : nb::cast<std::pair<u32, u32>>(failed_at[0]);
      throw OutputError(first_ids_.at(side) + index, error.what());
    }
  }

  void check_invariants(const NetworkSnapshot& now) const {
    const nb::object watch = *now.once([&] {
      return share(
          binding_->attr("watch_invariants")(PythonInstance(now.instance()), now.nodes(), rules_->known));
    });
    const auto labels = nb::cast<nb::list>(watch.attr("labels"));
    nb::set halted;
    nb::set crashed;
    for (NodeId node = 0; node < now.instance().vertices(); ++node) {
      if (now.has_halted(node)) halted.add(labels[node]);
      if (now.has_crashed(node)) crashed.add(labels[node]);
    }
    const nb::object breach = watch(now.round(), shown_values(now, labels), halted, crashed);
    if (!breach.is_none())
      now.fail(text_of(breach[0]), nb::cast<std::vector<NodeId>>(breach[1]), text_of(breach[2]));
  }

  Verdict own_findings(const Finished& run, const PythonOutputs& outputs) const {
    nb::dict result;
    if (run.of_problem != nullptr)
      for (const auto& [name, value] : run.of_problem->fields)
        result[name.c_str()] = std::visit([](const auto& held) { return nb::cast(held); }, value);
    const nb::object found = binding_->attr("check")(PythonInstance(run.instance), outputs, run.rounds,
                                                     rules_->known, result, run.crashed);
    Verdict verdict = Verdict::invalid(text_of(found[0]));
    for (const auto [key, value] : nb::cast<nb::dict>(found[1]))
      verdict.add(text_of(key), verdict_value(value));
    return verdict;
  }

  std::optional<InUserCode> lock_;
  Description description_;
  SharedObject binding_;
  std::string name_;
  u64 first_ordinal_;
  std::shared_ptr<Rules> rules_;
  std::array<std::vector<Column>, 2> shown_;
  std::array<Side, 2> sides_;
  std::array<SharedObject, 2> given_;  ///< Lists of what the nodes returned.
  std::array<NodeId, 2> first_ids_{};
  GivenOutputs outputs_;
};

}  // namespace

std::unique_ptr<Program> make_program(const Description& description, const SharedObject& binding,
                                      Setup& setup) {
  // The problem that a scenario requires names the outputs.
  const Description& of_run = detail::Builder(setup).description();
  const Description& meant = of_run.own_check == Description::OwnCheck::ignored ? of_run : description;
  try {
    return detail::Builder(setup).build(
        [&](Setup& given) { return std::make_unique<PythonProgram>(meant, binding, given); }, true);
  } catch (const ProtocolError& error) {
    throw ProtocolError(in_python_words(error.what()));
  }
}

}  // namespace congest::python
