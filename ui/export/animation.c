#include "export/animation.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "export/export.h"
#include "scene/portrayal.h"

/* A GIF counts in hundredths of a second, of which this rate makes a whole number. */
#define RATE 25

static const double SECONDS_PER_CYCLE = 1.6;
static const double LONGEST_HISTORY_SECONDS = 12;

static int count_frames(const ChScene *scene, double seconds)
{
    if (!isnan(seconds))
        return (int)lround(seconds * RATE);
    return (int)lround(scene->motion == CH_MOTION_TIME
                           ? fmin(scene->subject.result->steps->len, LONGEST_HISTORY_SECONDS * RATE)
                           : SECONDS_PER_CYCLE * RATE);
}

static gboolean write_frames(ChFigure *figure, ChPaper paper, int count, const char *path, int last,
                             const ChProgress *progress, GError **error)
{
    for (int frame = 0; frame < count; frame++) {
        for (guint i = 0; i < figure->scenes->len; i++) {
            ChScene *scene = figure->scenes->pdata[i];
            ChSubject subject = scene->subject;
            scene->phase = 2 * G_PI * frame / count;
            if (subject.result && scene->motion == CH_MOTION_TIME)
                ch_scene_show_step(
                    scene, scene->surface, subject.result,
                    (int)lround(frame * (subject.result->steps->len - 1.0) / MAX(count - 1, 1)),
                    subject.quantity);
        }
        g_autofree char *numbered = ch_path_dup_numbered(path, frame + 1, last);
        if (!ch_progress_report(progress, "Drawing frames", frame / (double)count, error) ||
            !ch_paper_write(paper, ch_figure_paint, figure, numbered, NULL, error))
            return FALSE;
    }
    return TRUE;
}

/* It works inside the folder, so no name of the user's reaches its command line. */
static gboolean encode(const char *folder, ChMovieFormat format, const char *path,
                       const ChProgress *progress, GError **error)
{
    const char *const argv[] = {"ffmpeg",
                                "-nostdin",
                                "-loglevel",
                                "error",
                                "-framerate",
                                G_STRINGIFY(RATE),
                                "-i",
                                "frame-%05d.png",
                                "-vf",
                                format == CH_MOVIE_GIF
                                    ? "split[a][b];[a]palettegen[p];[b][p]paletteuse=dither=none"
                                    : "pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,format=yuv420p",
                                format == CH_MOVIE_GIF ? "-loop" : "-crf",
                                format == CH_MOVIE_GIF ? "0" : "17",
                                "-f",
                                CH_MOVIE_FORMATS[format].key + 1,
                                "movie",
                                NULL};
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
        G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_subprocess_launcher_set_cwd(launcher, folder);
    g_autoptr(GSubprocess) process =
        ch_progress_report(progress, "Encoding", CH_PROGRESS_UNKNOWN, error)
            ? g_subprocess_launcher_spawnv(launcher, argv, error)
            : NULL;
    g_autofree char *complaint = NULL;
    if (!process)
        return FALSE;
    if (!g_subprocess_communicate_utf8(process, NULL, progress ? progress->cancellable : NULL, NULL,
                                       &complaint, error)) {
        g_subprocess_force_exit(process);
        g_subprocess_wait(process, NULL, NULL);
        return FALSE;
    }
    if (!g_subprocess_get_successful(process))
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: ffmpeg failed: %.300s", path,
                       g_strstrip(complaint));
    g_autofree char *movie = g_build_filename(folder, "movie", NULL);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    return g_file_get_contents(movie, &bytes, &size, error) &&
           ch_safe_file_write(path, bytes, size, error);
}

gboolean ch_animation_write(ChFigure *figure, ChPaper paper, double seconds, const char *path,
                            const ChProgress *progress, GError **error)
{
    ChMovieFormat format = ch_path_choose(path, CH_MOVIE_FORMATS);
    int count = count_frames(figure->scenes->pdata[0], seconds);
    if (format == CH_MOVIE_UNKNOWN)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: an animation’s name must end in .gif, .mp4 or .png", path);
    if (format == CH_MOVIE_FRAMES)
        return write_frames(figure, paper, count, path, count, progress, error);
    g_autofree char *program = g_find_program_in_path("ffmpeg");
    if (!program)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: this needs the program ffmpeg; install it, or export numbered frames",
                       path);
    g_autofree char *folder = g_dir_make_tmp("chladni-XXXXXX", error);
    if (!folder)
        return FALSE;
    g_autofree char *frames = g_build_filename(folder, "frame.png", NULL);
    paper.clear = FALSE;
    gboolean done = write_frames(figure, paper, count, frames, 99999, progress, error) &&
                    encode(folder, format, path, progress, error);
    ch_folder_remove(folder);
    return done;
}
