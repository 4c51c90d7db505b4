app_sources = files('check.c', 'command.c', 'convert.c', 'main.c', 'nodal.c', 'plot.c', 'plot_options.c', 'reference.c', 'report.c', 'script.c', 'solve.c')
if gui
  app_sources += files('window.c')
endif

chladni = executable('chladni', app_sources, dependencies: gui ? widgets : drawing,
  include_directories: top_includes, install: true)
