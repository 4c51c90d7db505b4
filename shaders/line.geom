#version 330 core
// Widens a line into a strip, since a core profile need not draw wide lines.

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

uniform vec2 half_size; // of the picture, in pixels
uniform float width;

in Vertex {
    vec4 colour;
    vec2 value;
    noperspective float across;
} ends[];

out Vertex {
    vec4 colour;
    vec2 value;
    noperspective float across;
} result;

void main()
{
    vec2 from = gl_in[0].gl_Position.xy / gl_in[0].gl_Position.w;
    vec2 to = gl_in[1].gl_Position.xy / gl_in[1].gl_Position.w;
    vec2 along = (to - from) * half_size;
    along /= max(length(along), 1e-9);
    float reach = 0.5 * width + 0.5;
    // Broad lines overlap at their ends, so that a curve has no notches.
    float overlap = max(0.25 * width - 0.5, 0.0);
    for (int corner = 0; corner < 4; corner++) {
        int end = corner / 2;
        float side = corner % 2 == 0 ? -reach : reach;
        vec2 offset = side * vec2(-along.y, along.x) + (end == 0 ? -overlap : overlap) * along;
        vec4 point = end == 0 ? gl_in[0].gl_Position : gl_in[1].gl_Position;
        result.colour = end == 0 ? ends[0].colour : ends[1].colour;
        result.value = end == 0 ? ends[0].value : ends[1].value;
        result.across = side;
        gl_Position = point + vec4(offset / half_size * point.w, 0.0, 0.0);
        EmitVertex();
    }
}
