#include "sim/engine/adapter/builder.hpp"

#include "sim/engine/adapter/shared_links.hpp"
#include "sim/model/message/tags.hpp"
#include "sim/support/text.hpp"

namespace congest::detail {

std::unique_ptr<Program> Builder::build(const std::function<std::unique_ptr<Program>(Setup&)>& construct,
                                        bool wants_tags) {
  Setup::Stage& stage = setup_.stage_;
  const std::size_t earlier_inputs = plan().inputs.size();
  const auto own_kinds = [&] { return std::span(plan().kinds).subspan(stage.first_kind); };
  std::unique_ptr<Program> program = construct(setup_);
  if (!wants_tags && !stage.shares_links) return program;

  stage.tagged.assign(own_kinds().begin(), own_kinds().end());
  choose_tags(stage.tagged, stage.has_own_tag);
  plan().kinds.resize(stage.first_kind);
  plan().inputs.resize(earlier_inputs);
  if (stage.wrapper) stage.wrapper->begin_second_run(plan());
  stage.first_kind = plan().kinds.size();
  program = construct(setup_);
  if (names_of(own_kinds()) != names_of(stage.tagged))
    throw ProtocolError("the constructor runs twice, and must declare the same kinds both times");

  if (stage.shares_links || stage.index != 0) require_prefix_free(own_kinds());
  if (!stage.shares_links || own_kinds().empty()) return program;
  setup_.declare(bundle_of(own_kinds().size()), true);
  if (stage.wrapper) return stage.wrapper->wrap(std::move(program), plan());
  return with_shared_links(std::move(program), plan());
}

ProtocolEntry entry_for(Description description, Builder::Construct make) {
  ProtocolEntry entry{std::move(description), make};
  if (entry.has(Need::source) && find_param(entry.params, "source") == nullptr)
    entry.params.push_back(source_param());
  return entry;
}

}  // namespace congest::detail
