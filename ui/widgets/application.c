#include "widgets/application.h"

#include "base/memory.h"
#include "render/gl_renderer.h"
#include "widgets/shortcuts.h"
#include "widgets/window.h"

#include <stdio.h>
#include <unistd.h>

/* With software OpenGL, as on remote desktops and in virtual machines, GTK's own compositor costs
 * more than the model does. Its cairo renderer is then several times quicker. */
static void choose_compositor(void)
{
    g_autoptr(GdkGLContext) context =
        gdk_display_create_gl_context(gdk_display_get_default(), NULL);
    if (!context || !gdk_gl_context_realize(context, NULL))
        return;
    gdk_gl_context_make_current(context);
    if (ch_gl_is_software())
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    gdk_gl_context_clear_current();
}

GtkApplication *ch_application_new(void)
{
    ch_keep_freed_memory();
    g_set_prgname("chladni");
    g_set_application_name("Chladni");
    gtk_disable_setlocale();
    if (!gtk_init_check())
        return NULL;
    choose_compositor();
    GtkApplication *application =
        GTK_APPLICATION(adw_application_new("org.chladni.Chladni", G_APPLICATION_NON_UNIQUE));
    g_application_register(G_APPLICATION(application), NULL, NULL);
    ch_shortcuts_install(application);
    gtk_window_set_default_icon_name(g_application_get_application_id(G_APPLICATION(application)));
    return application;
}

static void activate(GtkApplication *application, gpointer window)
{
    gtk_window_present(window);
    ch_window_offer_recovery(window);
}

int ch_application_run(const char *path)
{
    g_autoptr(GtkApplication) application = ch_application_new();
    if (!application) {
        fputs("chladni: there is no display for the window; 'chladni --help' lists what works "
              "without one\n",
              stderr);
        return 1;
    }
    ChWindow *window = ch_window_new(application, path);
    g_autoptr(ChJobs) jobs = g_object_ref(ch_document_jobs(ch_window_document(window)));
    g_signal_connect(application, "activate", G_CALLBACK(activate), window);
    int status = g_application_run(G_APPLICATION(application), 0, NULL);
    /* A factorisation cannot be stopped, and the BLAS would free its memory under it on exit. */
    if (ch_jobs_have_threads(jobs))
        _exit(status);
    return status;
}
