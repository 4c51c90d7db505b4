test_includes = include_directories('.')
support = declare_dependency(
  link_with: static_library('test-support', 'fuzz/targets.c', 'support/command.c', 'support/ledger.c', 'support/rig.c',
    'support/support.c', dependencies: solver, include_directories: test_includes, build_by_default: false),
  dependencies: solver, include_directories: test_includes)

sanitizer = get_option('b_sanitize')
foreach kind, shim : {
  'address,undefined': ['leak_scope', ['g_test_add_func', 'g_test_add_data_func', 'g_test_run']],
  'thread': ['glib_sync', ['g_mutex_lock', 'g_mutex_unlock', 'g_cond_wait', 'g_once_init_enter', 'g_once_init_leave',
                           'g_idle_add_full', 'g_atomic_rc_box_release_full']],
}
  wrappers = static_library(shim[0], 'sanitize' / shim[0] + '.c', dependencies: solver, build_by_default: false)
  if kind == sanitizer
    support = declare_dependency(link_whole: wrappers, link_args: '-Wl,--wrap=' + ',--wrap='.join(shim[1]), dependencies: support)
  endif
endforeach

# Only clang can link it.
executable('fuzzer', 'fuzz/fuzzer.c', dependencies: support, link_args: '-fsanitize=fuzzer', build_by_default: false)

german = custom_target('german-locale', output: 'de_DE.UTF-8', build_by_default: false,
  command: [find_program('localedef'), '-i', 'de_DE', '-f', 'UTF-8', '@OUTPUT@'])

# Tests run side by side, so a waiting thread must not spin.
test_environment = environment({
  'LOCPATH': meson.current_build_dir(),
  'OMP_WAIT_POLICY': 'passive',
  'CHLADNI': chladni.full_path(),
  'G_TEST_SRCDIR': meson.current_source_dir(),
  'G_TEST_BUILDDIR': meson.current_build_dir(),
})

programs = [german, chladni]
if get_option('mpi')
  test_environment.set('CHLADNI_MPI', chladni_mpi.full_path())
  programs += chladni_mpi
endif

# A package is made of a plain build, with its window.
foreach path : (gui and sanitizer == 'none' ? ['unit/test_package'] : []) + [
  'unit/test_failures',
  'unit/test_released',
  'unit/test_scale',
  'unit/test_abaqus',
  'unit/test_commands',
  'unit/test_edits',
  'unit/test_eigen',
  'unit/test_elements',
  'unit/test_figures',
  'unit/test_files',
  'unit/test_gmsh',
  'unit/test_layers',
  'unit/test_parts',
  'unit/test_records',
  'unit/test_results',
  'unit/test_scene',
  'unit/test_shapes',
  'unit/test_abaqus_steps',
  'unit/test_nastran',
  'unit/test_mafe',
  'unit/test_stars',
  'unit/test_sap4',
  'unit/test_writers',
  'unit/test_uff',
  'verification/test_reduction',
  'verification/test_correlation',
  'unit/test_tangents',
  'verification/test_heat',
  'verification/test_plasticity',
  'verification/test_large_displacements',
  'unit/test_nonlinear_decks',
  'verification/test_attachments',
  'verification/test_buckling',
  'verification/test_convergence',
  'verification/test_links',
  'verification/test_modal',
  'verification/test_nafems',
  'verification/test_rotors',
  'verification/test_joints',
  'verification/test_laminates',
  'verification/test_library',
  'verification/test_shells',
  'verification/test_spinning',
  'verification/test_statics',
  'verification/test_steady',
  'verification/test_stresses',
  'verification/test_transient',
]
  name = path.split('/')[1]
  test(name, executable(name, path + '.c', dependencies: [support, drawing], build_by_default: false),
    suite: path.split('/')[0], protocol: 'tap', env: test_environment, depends: programs, timeout: 300)
endforeach

foreach name, helpers : {'editing': [], 'figures': [], 'history': [], 'sweeps': ['bench/full_solve.c']}
  executable('bench_' + name, 'bench' / name + '.c', helpers, dependencies: [support, drawing], build_by_default: false)
endforeach

if gui
  driver = static_library('test-driver', 'gui/driver.c', dependencies: [support, widgets], build_by_default: false)
  executable('bench_window', 'bench/window.c', link_with: driver, dependencies: [support, widgets], build_by_default: false)
  foreach name : ['test_correlation_window', 'test_deck_window', 'test_jobs', 'test_modelling', 'test_nonlinear_window', 'test_response_window', 'test_rotor_window', 'test_viewer_window', 'test_window']
    test(name, find_program('gui/with-display'),
      args: executable(name, 'gui' / name + '.c', link_with: driver, dependencies: [support, widgets], build_by_default: false),
      suite: 'gui', protocol: 'tap', env: test_environment, is_parallel: false, timeout: 400)
  endforeach
endif
