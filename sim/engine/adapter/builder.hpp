#pragma once

#include "sim/engine/adapter/program.hpp"

namespace congest::detail {

/// What a protocol's members need around its program, in the place of plain shared links.
class Wrapper {
 public:
  Wrapper() = default;
  Wrapper(const Wrapper&) = delete;
  Wrapper& operator=(const Wrapper&) = delete;
  virtual ~Wrapper() = default;

  /// Between the two runs of the constructor. Kinds that are added here come before the protocol's own.
  virtual void begin_second_run(Plan& plan) = 0;
  /// The plan's last kind is the bundle.
  virtual std::unique_ptr<Program> wrap(std::unique_ptr<Program> program, Plan& plan) = 0;
  /// Another protocol will follow this one.
  virtual void be_followed() = 0;
};

/// Runs a protocol's constructor, and provides what that asks of the engine.
class Builder {
 public:
  using Construct = std::unique_ptr<Program> (*)(Setup&);

  explicit Builder(Setup& setup) : setup_(setup) {}

  /// Kinds get their tags if they are wanted, or if links are shared.
  std::unique_ptr<Program> build(const std::function<std::unique_ptr<Program>(Setup&)>& construct,
                                 bool wants_tags);

  /// For a kind whose fields are not known to the compiler: one field stands for them all.
  template <class Field>
  Message<Field> message(KindInfo kind, bool has_own_tag, Field field) {
    const KindId id = setup_.declare(std::move(kind), has_own_tag);
    return {id, plan().kinds[id], std::move(field)};
  }

  /// The kinds that are declared from here on belong to another protocol, with tags of its own.
  void begin_stage(const std::string& name) {
    if (wrapper()) wrapper()->be_followed();
    setup_.stage_ = {name, setup_.stage_.index + 1, plan().kinds.size()};
  }
  void name_stage(const std::string& name) { setup_.stage_.name = name; }
  const std::string& stage_name() const { return setup_.stage_.name; }
  /// Of the stage's phases, which come after all of the stage before.
  u64 first_ordinal() const { return setup_.stage_.index << 60; }
  /// They must outlive the program.
  void use_params(const Params& params) { setup_.params_ = &params; }
  /// Once the program is built.
  void close() { setup_.is_closed_ = true; }
  Plan& plan() { return setup_.plan_; }

  // For subroutines, and for facts that an interpreter works out.
  std::shared_ptr<Wrapper>& wrapper() { return setup_.stage_.wrapper; }
  KindId declare(KindInfo kind) { return setup_.declare(std::move(kind), false); }
  const Description& description() const { return setup_.description_; }
  const Instance& instance() const { return setup_.instance_; }
  const Shape& shape() const { return setup_.shape_; }
  void bound_links(u64 links) { setup_.links_ = links; }
  void bound_hop_diameter(u32 hops) { setup_.hop_diameter_ = hops; }

 private:
  Setup& setup_;
};

/// Adds the parameters that the description's needs bring.
ProtocolEntry entry_for(Description description, Builder::Construct make);

}  // namespace congest::detail
