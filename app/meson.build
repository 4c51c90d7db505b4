solving_sources = files('command.c', 'nodal.c', 'report.c', 'solve.c', 'timings.c')
app_sources = files('check.c', 'convert.c', 'main.c', 'plot.c', 'plot_options.c', 'reference.c', 'script.c')
if gui
  app_sources += files('window.c')
endif

chladni = executable('chladni', solving_sources, app_sources, dependencies: gui ? widgets : drawing,
  include_directories: top_includes, install: true)

if get_option('mpi')
  chladni_mpi = executable('chladni-mpi', 'mpi.c', solving_sources, include_directories: top_includes,
    install: true, install_tag: 'mpi',
    dependencies: [solver_alone, cc.find_library('dmumps'), cc.find_library('zmumps'),
      dependency('mpi', language: 'c', include_type: 'system')])
endif
