app_sources = files('check.c', 'command.c', 'convert.c', 'main.c', 'plot.c', 'reference.c', 'report.c', 'solve.c')

chladni = executable('chladni', app_sources, dependencies: [solver], include_directories: top_includes, install: true)
