#include "tools/python/native/rules.hpp"

#include "sim/engine/adapter/builder.hpp"
#include "sim/support/text.hpp"
#include "tools/python/native/instances.hpp"
#include "tools/python/native/program.hpp"

namespace congest::python {
namespace {

nb::dict declared_facts(Setup& setup) {
  nb::dict facts;
  const auto offer = [&](Fact fact, auto read) {
    if (setup.declares(fact)) facts[name_of(fact)] = (setup.*read)();
  };
  offer(Fact::nodes, &Setup::nodes);
  offer(Fact::links, &Setup::links);
  offer(Fact::rank, &Setup::rank);
  offer(Fact::max_degree, &Setup::max_degree);
  offer(Fact::max_weight, &Setup::max_weight);
  offer(Fact::any_zero_weight, &Setup::any_zero_weight);
  offer(Fact::least_weight, &Setup::least_weight);
  offer(Fact::hop_diameter, &Setup::hop_diameter);
  offer(Fact::max_edge_weight, &Setup::max_edge_weight);
  if (setup.declares(Fact::id_bits) || setup.declares(Fact::nodes)) facts["id_bits"] = setup.id_bits();
  facts["budget"] = setup.budget();
  return facts;
}

std::vector<Column> columns_from(nb::handle declared) {
  std::vector<Column> columns;
  for (const nb::handle column : declared) {
    const auto [name, type, labels] =
        nb::cast<std::tuple<std::string, std::string, std::vector<std::string>>>(column);
    using enum Column::Type;
    columns.push_back({name,
                       type == "state"    ? state
                       : type == "fill"   ? fill
                       : type == "amount" ? amount
                       : type == "length" ? length
                       : type == "ports"  ? ports
                       : type == "id"     ? id
                                          : number,
                       labels});
  }
  if (columns.size() > View::most_columns)
    throw ProtocolError(cat("a node can show at most ", View::most_columns, " values"));
  return columns;
}

}  // namespace

Rules::Rules(const nb::object& binding, Setup& setup) {
  nb::dict params;
  for (const auto& [name, text] : setup.params().values()) params[name.c_str()] = text_object(text);
  for (const nb::handle name : binding.attr("protocol").attr("required_params"))
    if (!params.contains(name))
      throw InputError(cat(text_of(binding.attr("name")), " needs the parameter ", quote(text_of(name))));
  const nb::dict facts = declared_facts(setup);
  for (const nb::handle name : binding.attr("protocol").attr("derived_facts")) {
    facts[name] = binding.attr("derive")(name, PythonInstance(detail::Builder(setup).instance()));
    detail::Builder(setup).plan().derived_facts_used.insert(text_of(name));
  }
  const nb::object plan = binding.attr("set_up")(facts, params);
  start = plan.attr("start");
  known = plan.attr("known");
  for (std::size_t side = 0; side < 2; ++side) shown.at(side) = columns_from(plan.attr("shown")[side]);
  if (nb::cast<bool>(plan.attr("shares_links"))) setup.share_links();
  for (const nb::handle use : plan.attr("uses"))
    declare(setup, nb::object(use[0]), text_of(use[1]), nb::object(use[2]));
}

void Rules::declare(Setup& setup, nb::handle declared, const std::string& sort, nb::handle details) {
  const std::string name = text_of(declared.attr("name"));
  const auto message = [&] {
    const nb::object tag = declared.attr("tag");
    KindInfo kind{name, "", {}};
    for (const nb::handle field : details) kind.fields.push_back(field_from(field));
    kind.tag = !tag.is_none() ? text_of(tag) : kind.fields.empty() ? "1" : "";
    PythonKind made = detail::Builder(setup).message(kind, !tag.is_none(), AllFields{kind.fields});
    field_counts_.at(made.id()) = kind.fields.size();
    return made;
  };
  if (sort == "message") {
    kinds_.emplace_back(nb::borrow(declared), message());
  } else if (sort == "reliable") {
    reliable_.emplace_back(nb::borrow(declared), ReliableKind<AllFields>(setup, message));
  } else if (sort == "float") {
    inputs_.emplace_back(nb::borrow(declared),
                         setup.input<double>(name, nb::cast<std::optional<double>>(details)));
  } else if (sort == "int") {
    inputs_.emplace_back(nb::borrow(declared), setup.input<i64>(name, nb::cast<std::optional<i64>>(details)));
  } else if (sort == "edge float") {
    inputs_.emplace_back(nb::borrow(declared),
                         setup.edge_input<double>(name, nb::cast<std::optional<double>>(details)));
  } else if (sort == "edge int") {
    inputs_.emplace_back(nb::borrow(declared),
                         setup.edge_input<i64>(name, nb::cast<std::optional<i64>>(details)));
  } else if (sort == "port") {
    inputs_.emplace_back(nb::borrow(declared), setup.port_input(name));
  } else if (sort == "subroutine") {
    const auto [on, given, max_weight, max_edge_weight] =
        nb::cast<std::tuple<std::string, nb::dict, Weight, Weight>>(details[1]);
    Subroutine::Options options{on, {}, max_weight, max_edge_weight};
    for (const auto [key, text] : given) options.params[text_of(key)] = text_of(text);
    subroutines_.emplace_back(nb::borrow(declared), Subroutine(setup, entry_of(details[0]), options));
  } else if (name == "given_tree") {
    std::get<std::optional<GivenTree>>(blocks_).emplace(setup);
  } else if (name == "bfs_tree") {
    std::get<std::optional<BfsTree>>(blocks_).emplace(setup);
  } else if (name == "elect") {
    std::get<std::optional<LeaderElection>>(blocks_).emplace(setup);
  } else {
    std::get<std::optional<ForestColouring>>(blocks_).emplace(setup);
  }
}

const ReliableKind<AllFields>& Rules::reliable(nb::handle wanted) const {
  for (const auto& [declared, kind] : reliable_)
    if (declared.is(wanted)) return kind;
  refuse(wanted);
}

const Subroutine& Rules::subroutine(nb::handle wanted) const {
  for (const auto& [declared, subroutine] : subroutines_)
    if (declared.is(wanted)) return subroutine;
  refuse_undeclared("the subroutine " + text_of(wanted.attr("name")));
}

const Rules::Input& Rules::input(nb::handle column) const {
  for (const auto& [declared, input] : inputs_)
    if (declared.is(column)) return input;
  if (!nb::hasattr(column, "default"))
    throw ProtocolError(cat("expected a congest.Input, not ", quote(text_of(nb::repr(column)))));
  refuse_undeclared("the input " + text_of(column.attr("name")));
}

void Rules::refuse(nb::handle object) {
  if (nb::hasattr(object, "tag")) refuse_undeclared("the message " + text_of(object.attr("name")));
  throw ProtocolError(
      cat("expected a kind of message, not ", quote(text_of(nb::repr(object))),
          "; declare one as in KIND = congest.Message(\"KIND\", value=congest.Uint(8)), and give "
          "it before the values"));
}

void Rules::refuse_undeclared(const std::string& name) {
  throw ProtocolError(
      name +
      " was not declared before the run; make it outside the protocol's function, or add it to uses=[...]");
}

std::string Rules::describe(BitReader bits) const {
  for (const auto& [declared, kind] : kinds_) {
    if (!kind.matches(bits)) continue;
    const std::string contents = text_of(nb::repr(kind.value_of(kind.read(bits)).object));
    const std::size_t fields = fields_of(kind);
    return kind.name() + (fields == 0 ? "" : fields == 1 ? cat('(', contents, ')') : contents);
  }
  return counted(bits.size(), "bit");
}

}  // namespace congest::python
