#include "formats/import_beams.h"

#include "base/json.h"

#include <math.h>

json_t *ch_import_general(ChImport *import, ChImportProfile profile)
{
    double least = 1e-9 * fmax(fmax(profile.inertia_1, profile.inertia_2), profile.torsion);
    double *sizes[] = {&profile.inertia_1, &profile.inertia_2, &profile.torsion};
    for (int i = 0; i < 3; i++) {
        if (*sizes[i] == 0)
            ch_import_remark(import, CH_NOTE,
                             "a beam’s second moment or torsion constant of 0 is taken as a "
                             "billionth of its largest");
        *sizes[i] = *sizes[i] == 0 ? least : *sizes[i];
    }
    gboolean shears = profile.shear_1 > 0 || profile.shear_2 > 0;
    double rigid = shears ? 1e9 : 1;
    return json_pack(
        "{sssosososososososb}", "profile", "general", "area", ch_json_number(profile.area),
        "inertia_1", ch_json_number(profile.inertia_1), "inertia_2",
        ch_json_number(profile.inertia_2), "product", ch_json_number(profile.product), "torsion",
        ch_json_number(profile.torsion), "shear_factor_1",
        ch_json_number(profile.shear_1 > 0 ? profile.shear_1 : rigid), "shear_factor_2",
        ch_json_number(profile.shear_2 > 0 ? profile.shear_2 : rigid), "shear", shears);
}

/* A strip carries the shear along its longer side. */
ChImportProfile ch_profile_of_strips(const double (*strips)[4], int count, double *centroid)
{
    ChImportProfile sum = {0};
    centroid[0] = centroid[1] = 0;
    for (int i = 0; i < count; i++) {
        double b = fabs(strips[i][2] - strips[i][0]);
        double h = fabs(strips[i][3] - strips[i][1]);
        double x = (strips[i][0] + strips[i][2]) / 2;
        double y = (strips[i][1] + strips[i][3]) / 2;
        sum.area += b * h;
        centroid[0] += b * h * x;
        centroid[1] += b * h * y;
        sum.inertia_1 += b * h * (h * h / 12 + y * y);
        sum.inertia_2 += b * h * (b * b / 12 + x * x);
        sum.product += b * h * x * y;
        sum.torsion += b * h * pow(fmin(b, h), 2) / 3;
        *(b > h ? &sum.shear_1 : &sum.shear_2) += b * h;
    }
    centroid[0] /= sum.area;
    centroid[1] /= sum.area;
    sum.inertia_1 -= sum.area * centroid[1] * centroid[1];
    sum.inertia_2 -= sum.area * centroid[0] * centroid[0];
    sum.product -= sum.area * centroid[0] * centroid[1];
    sum.product = fabs(sum.product) > 1e-12 * (sum.inertia_1 + sum.inertia_2) ? sum.product : 0;
    sum.shear_1 = sum.shear_1 > 0 ? sum.shear_1 / sum.area : 5.0 / 6;
    sum.shear_2 = sum.shear_2 > 0 ? sum.shear_2 / sum.area : 5.0 / 6;
    return sum;
}

json_t *ch_import_box(ChImport *import, double width, double height, const double *walls,
                      double *centroid)
{
    centroid[0] = centroid[1] = 0;
    if (walls[0] == walls[2] && walls[1] == walls[3])
        return json_pack("{sssfsfsfsf}", "profile", "box", "width", width, "height", height, "web",
                         walls[0], "flange", walls[1]);
    double x = width / 2;
    double y = height / 2;
    const double strips[][4] = {{-x, y - walls[1], x, y},
                                {-x, -y, x, walls[3] - y},
                                {x - walls[0], walls[3] - y, x, y - walls[1]},
                                {-x, walls[3] - y, walls[2] - x, y - walls[1]}};
    ChImportProfile profile = ch_profile_of_strips(strips, 4, centroid);
    double b = width - (walls[0] + walls[2]) / 2;
    double h = height - (walls[1] + walls[3]) / 2;
    /* Bredt's formula. */
    profile.torsion =
        4 * pow(b * h, 2) / (b / walls[1] + b / walls[3] + h / walls[0] + h / walls[2]);
    return ch_import_general(import, profile);
}

json_t *ch_import_girder(ChImport *import, double height, double web, const double *widths,
                         const double *flanges, double *centre)
{
    centre[0] = centre[1] = height / 2;
    if (widths[0] == widths[1] && flanges[0] == flanges[1])
        return json_pack("{sssfsfsfsf}", "profile", "i", "width", *widths, "height", height, "web",
                         web, "flange", *flanges);
    const double strips[][4] = {{-widths[0] / 2, 0, widths[0] / 2, flanges[0]},
                                {-web / 2, flanges[0], web / 2, height - flanges[1]},
                                {-widths[1] / 2, height - flanges[1], widths[1] / 2, height}};
    double centroid[2];
    json_t *values = ch_import_general(import, ch_profile_of_strips(strips, 3, centroid));
    double lower = flanges[0] * pow(widths[0], 3);
    double upper = flanges[1] * pow(widths[1], 3);
    centre[0] = centroid[1];
    centre[1] = (lower * flanges[0] / 2 + upper * (height - flanges[1] / 2)) / (lower + upper);
    json_object_set_new(values, "shear_centre_2", ch_json_number(centre[1] - centre[0]));
    return values;
}

void ch_import_release(json_t *section, int end, guint forces)
{
    static const char *const KEYS[] = {"n", "v1", "v2", "t", "m1", "m2"};
    if (!forces)
        return;
    json_t *list = json_array();
    for (int i = 0; i < 6; i++)
        if (forces & CH_BIT(i))
            json_array_append_new(list, json_string(KEYS[i]));
    json_object_set_new(section, "jointed", json_true());
    json_object_set_new(section, end ? "end_released" : "start_released", list);
}

void ch_import_offset(json_t *section, int end, ChVec3 arm)
{
    if (ch_vec3_length(arm) == 0)
        return;
    json_object_set_new(section, "jointed", json_true());
    json_object_set_new(section, end ? "end_offset" : "start_offset", ch_import_vector(arm));
}

ChVec3 ch_import_across(ChImport *import, ChVec3 line, ChVec3 toward)
{
    ChVec3 across = ch_vec3_reject(ch_vec3_unit(toward), ch_vec3_unit(line));
    if (!(ch_vec3_length(across) > 1e-6))
        ch_lines_fail(import->in, "these directions lie along one line, and so give no axes");
    return ch_vec3_unit(across);
}
