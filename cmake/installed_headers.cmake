# The headers that are installed: those of include/congest, what they include, and what a release has offered.
# Any other is the library's own. docs/development.md says which names are public.
set(headers ${CMAKE_INSTALL_INCLUDEDIR}/congest)

function(congest_install_headers folder)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/${folder}/\\0.hpp" OUTPUT_VARIABLE files)
  string(REGEX REPLACE "^include/congest" "" folder ${folder})
  install(FILES ${files} DESTINATION ${headers}/${folder})
endfunction()

install(DIRECTORY ${forwarding}/ DESTINATION ${headers})
congest_install_headers(include/congest boost congest cover exact programs)
congest_install_headers(protocols/blocks bfs_tree blocks colour3 colour_reduction forest_colouring mailbox neighbours
  reliable_links subroutine tree)
congest_install_headers(protocols/cover/central checker dual_bound optimum)
congest_install_headers(protocols/cover/parts arithmetic baseline factorial_scale guarded kmw_schedule moves power_sum
  powers pricing residue schedule small_rational standing)
congest_install_headers(protocols family protocols)
congest_install_headers(protocols/matchings checkers suitors)
congest_install_headers(protocols/paths all_pairs_checker checkers source)
congest_install_headers(protocols/spanning checker controlled_growth fragment)
congest_install_headers(protocols/subgraphs checker)
congest_install_headers(protocols/symmetry checkers independent_set)
congest_install_headers(sim/adversary case case_list edits mutation scan score shrink small_graphs stress subject trial
  worst)
congest_install_headers(sim/engine/adapter builder concepts coroutines forwarding_program frame_stack program
  program_protocol protocol tabulate task typed_program vector_finder)
congest_install_headers(sim/engine/calls call_options)
congest_install_headers(sim/engine/check judge survivors)
congest_install_headers(sim/engine/compose sequence)
congest_install_headers(sim/engine/hooks loss_model)
congest_install_headers(sim/engine/kernel budget conditions job observer outcome)
congest_install_headers(sim/engine/mpi team)
congest_install_headers(sim/engine/run run simulate)
congest_install_headers(sim/engine/step direct_sheet dispatch inbox kind_audit lane local_inputs mail_editor mailbox
  node phases port_queues tally timers)
congest_install_headers(sim/experiment/mpi cluster load_part)
congest_install_headers(sim/experiment/run outputs_file record runner verify)
congest_install_headers(sim/experiment/scenario axis conditions_spec experiment identity loaded registry report_spec
  scenario setting)
congest_install_headers(sim/experiment/sweep results_store sweep)
congest_install_headers(sim/graph boost_bridge edge_sink edge_weight_draft hypergraph instance layout network node_names
  number_set numbering part port_graph)
congest_install_headers(sim/graph/formats archived formats readers streamed_file writers)
congest_install_headers(sim/graph/formats/text attribute_table source)
congest_install_headers(sim/graph/generators families generators row_table)
congest_install_headers(sim/model description fields node_input output_table port_set problem ranks setup snapshot
  verdict view)
congest_install_headers(sim/model/message bit_queues bits codec exact message plain_struct slot tags)
congest_install_headers(sim/support buffer csv decimal errors json log multiversion params portable_math random
  stopwatch system text types version)
congest_install_headers(sim/support/files archive decode expansion files)
congest_install_headers(sim/support/process child gmp_memory interrupt workers)
congest_install_headers(sim/trace chunks diff filter header reader recorder wording)
congest_install_headers(tools/cli command_line)
