#include "analysis/reactions.h"

#include "results/quantity.h"

#include <cblas.h>

/* Forces are gathered only at the nodes that are held, tied or on springs. */
typedef struct {
    const ChProblem *problem;
    const GArray *conditions;
    int *slots; /* [node_count] or −1 */
    gsize count;
    ChWrench *unbalanced, *springs; /* [conditions × count] K u + M a − f, and what springs give */
    ChBalance *balances;
    double *sizes; /* [conditions] */
    ChVec3 centre;
    double radius;
} Ledger;

void ch_reactions_list_supports(const ChStructure *structure, const ChEquations *equations,
                                GArray *supports)
{
    const ChRestraints *restraints = equations->restraints;
    g_autofree guint8 *sprung = g_new0(guint8, structure->mesh->node_count + 1);
    for (int index = 0; index < ch_equations_count_pieces(equations, structure); index++) {
        ChPiece piece = ch_equations_piece(equations, structure, index);
        if (ch_piece_is_spring(&piece) && piece.type->nodes == 1)
            sprung[*piece.nodes] = TRUE;
    }
    for (int node = 0; node < structure->mesh->node_count; node++)
        g_array_append_vals(supports, &node,
                            sprung[node] ||
                                (!restraints->flat[node] &&
                                 restraints->held[node] & (CH_BIT(structure->freedoms[node]) - 1)));
}

static void list_nodes(Ledger *ledger, GArray *supports)
{
    const ChProblem *problem = ledger->problem;
    ch_reactions_list_supports(problem->structure, problem->equations, supports);
    for (guint i = 0; i < supports->len; i++)
        ledger->slots[g_array_index(supports, int, i)] = TRUE;
    for (int node = 0; node < problem->structure->mesh->node_count; node++)
        ledger->slots[node] = ledger->slots[node] || problem->equations->elimination->tied[node]
                                  ? (int)ledger->count++
                                  : -1;
}

/* Adds `factor` times the forces at a node to a sum about the origin, and returns their size. */
static double add_to_sum(const Ledger *ledger, int node, const double *values, int freedoms,
                         double factor, ChWrench *sum)
{
    ChWrench own = {0};
    cblas_daxpy(freedoms, factor, values, 1, own.at, 1);
    sum->force = ch_vec3_add(sum->force, own.force);
    sum->moment = ch_vec3_add(
        sum->moment,
        ch_vec3_add(own.moment,
                    ch_vec3_cross(ledger->problem->structure->mesh->points[node], own.force)));
    return ch_vec3_length(own.force) + ch_vec3_length(own.moment) / ledger->radius;
}

static void add_piece(Ledger *ledger, int index)
{
    ChPiece piece =
        ch_equations_piece(ledger->problem->equations, ledger->problem->structure, index);
    gboolean is_link =
        ch_piece_is_spring(&piece) ? piece.type->nodes > 1 : piece.type && piece.type->grounded;
    gboolean matters = is_link || ch_piece_is_spring(&piece);
    for (int a = 0; piece.type && a < piece.type->nodes; a++)
        matters |= ledger->slots[piece.nodes[a]] >= 0;
    if (!matters)
        return;
    double k[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    double m[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    int f = piece.type->freedoms;
    ch_piece_stiffness(&piece, k);
    ch_piece_mass(&piece, ledger->problem->lumping, m);
    for (gsize s = 0; s < ledger->conditions->len; s++) {
        const ChCondition *condition = &g_array_index(ledger->conditions, ChCondition, s);
        double forces[CH_MOST_FREEDOMS];
        double u[CH_MOST_FREEDOMS];
        ch_condition_resist(condition, &piece, piece.attachment ? -1 : index, k,
                            condition->acceleration ? m : NULL, forces);
        double elastic[CH_MOST_FREEDOMS];
        if (is_link)
            ch_condition_resist(condition, &piece, piece.attachment ? -1 : index, k, NULL, elastic);
        ch_piece_gather(&piece, condition->displacement, u);
        for (gsize a = 0; a < (gsize)piece.type->nodes; a++) {
            int slot = ledger->slots[piece.nodes[a]];
            if (slot >= 0)
                cblas_daxpy(f, 1, forces + a * f, 1,
                            ledger->unbalanced[s * ledger->count + slot].at, 1);
            if (ch_piece_is_spring(&piece) && piece.type->nodes == 1)
                cblas_daxpy(f, -1, forces, 1, ledger->springs[s * ledger->count + slot].at, 1);
            else if (is_link)
                add_to_sum(ledger, piece.nodes[a], elastic + a * f, f, -1,
                           &ledger->balances[s].links);
            /* A free swelling or a rigid shift has no forces but the rounding error of these. */
            for (gsize i = a * f; i < a * f + 3; i++)
                ledger->sizes[s] +=
                    1e-8 * fabs(k[i * (ch_element_type_size(piece.type) + 1)] * u[i]);
        }
    }
}

/* Passes the forces on followers to their leaders. They come and stay along the nodes' own axes. */
static void fold(Ledger *ledger, ChWrench *unbalanced, ChWrench *links)
{
    const ChEquations *equations = ledger->problem->equations;
    const ChElimination *elimination = equations->elimination;
    for (guint i = 0; i < elimination->followers->len; i++) {
        ChShare follower = g_array_index(elimination->followers, ChShare, i);
        const GArray *leaders = elimination->leaders->pdata[i];
        double force = unbalanced[ledger->slots[follower.node]].at[follower.freedom];
        for (guint k = 0; k <= leaders->len; k++) {
            ChShare share = k < leaders->len ? g_array_index(leaders, ChShare, k)
                                             : (ChShare){follower.node, follower.freedom, -1};
            double passed[6] = {0};
            passed[share.freedom] = share.factor * force;
            if (ledger->slots[share.node] >= 0)
                unbalanced[ledger->slots[share.node]].at[share.freedom] += passed[share.freedom];
            ch_node_frame_turn(ch_restraints_frame(equations->restraints, share.node), TRUE, passed,
                               6, 1);
            add_to_sum(ledger, share.node, passed, 6, -1, links);
        }
    }
}

static ChResultField *add_field(ChStep *step, const char *name, ChLocation location, guint count)
{
    ChResultField *field = ch_result_field_new(name, (int)count, 6, FALSE);
    field->location = location;
    g_ptr_array_add(step->fields, field);
    return field;
}

static void settle(Ledger *ledger, gsize s, const GArray *supports, ChStep *step)
{
    const ChRestraints *restraints = ledger->problem->equations->restraints;
    const ChLoading *loading = g_array_index(ledger->conditions, ChCondition, s).loading;
    ChWrench *unbalanced = ledger->unbalanced + s * ledger->count;
    ChBalance *balance = &ledger->balances[s];
    for (int node = 0; node < ledger->problem->structure->mesh->node_count; node++) {
        if (loading)
            ledger->sizes[s] +=
                add_to_sum(ledger, node, loading->nodal[node].at, 6, 1, &balance->applied);
        if (ledger->slots[node] >= 0 && loading)
            cblas_daxpy(6, -1, loading->nodal[node].at, 1, unbalanced[ledger->slots[node]].at, 1);
        if (ledger->slots[node] >= 0)
            ch_node_frame_turn(ch_restraints_frame(restraints, node), FALSE,
                               unbalanced[ledger->slots[node]].at, 6, 1);
    }
    fold(ledger, unbalanced, &balance->links);
    ChResultField *field =
        supports->len ? add_field(step, CH_REACTION, CH_AT_SUPPORTS, supports->len) : NULL;
    for (gsize i = 0; i < supports->len; i++) {
        int node = g_array_index(supports, int, i);
        double *reaction = field->real + 6 * i;
        for (int f = 0; f < 6; f++)
            reaction[f] =
                restraints->held[node] & CH_BIT(f) ? unbalanced[ledger->slots[node]].at[f] : 0;
        ch_node_frame_turn(ch_restraints_frame(restraints, node), TRUE, reaction, 6, 1);
        cblas_daxpy(6, 1, ledger->springs[s * ledger->count + ledger->slots[node]].at, 1, reaction,
                    1);
        ledger->sizes[s] += add_to_sum(ledger, node, reaction, 6, 1, &balance->reactions);
    }
    if (field)
        cblas_dcopy(6, balance->reactions.at, 1,
                    add_field(step, CH_TOTAL_REACTION, CH_AT_WHOLE, 1)->real, 1);

    ChWrench sum;
    for (int c = 0; c < 6; c++)
        sum.at[c] = balance->applied.at[c] + balance->reactions.at[c] + balance->links.at[c];
    ch_wrench_move(sum.at, ledger->centre);
    double left = fmax(ch_vec3_length(sum.force), ch_vec3_length(sum.moment) / ledger->radius);
    balance->imbalance = left > 0 ? left / ledger->sizes[s] : 0;
    ChWrench *sums[] = {&balance->applied, &balance->reactions, &balance->links};
    for (int i = 0; i < 18; i++) {
        double noise = fmax(1e-11 * ledger->sizes[s], 2 * left) *
                       (i % 6 < 3 ? 1 : ledger->radius + ch_vec3_length(ledger->centre));
        sums[i / 6]->at[i % 6] *= fabs(sums[i / 6]->at[i % 6]) > noise || balance->imbalance > 1e-6;
    }
}

ChBalance *ch_reactions_add(const ChProblem *problem, const GArray *conditions,
                            const GPtrArray *steps, ChResult *result)
{
    ChVec3 low;
    ChVec3 high;
    double diagonal = ch_mesh_bounds(problem->structure->mesh, &low, &high);
    g_autofree int *slots = g_new0(int, problem->structure->mesh->node_count + 1);
    g_autofree double *sizes = g_new0(double, conditions->len + 1);
    Ledger ledger = {problem,
                     conditions,
                     slots,
                     .balances = g_new0(ChBalance, conditions->len + 1),
                     .sizes = sizes,
                     .centre = ch_vec3_mix(low, high, 0.5),
                     .radius = diagonal > 0 ? diagonal / 2 : 1};
    list_nodes(&ledger, result->sites.supports);
    g_autofree ChWrench *unbalanced = ledger.unbalanced =
        g_new0(ChWrench, ledger.count * conditions->len + 1);
    g_autofree ChWrench *springs = ledger.springs =
        g_new0(ChWrench, ledger.count * conditions->len + 1);
    for (int index = 0; index < ch_equations_count_pieces(problem->equations, problem->structure);
         index++)
        add_piece(&ledger, index);
    for (gsize s = 0; s < conditions->len; s++)
        settle(&ledger, s, result->sites.supports, steps->pdata[s]);
    return ledger.balances;
}
