#version 330 core
// Forms Re(z e^{iθ}) of a mode from its two parts, so that animation changes only uniforms.

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 own_colour;
layout(location = 3) in vec3 shift_real;
layout(location = 4) in vec3 shift_imaginary;
layout(location = 5) in vec3 tilt_real;
layout(location = 6) in vec3 tilt_imaginary;
layout(location = 7) in vec2 value;

uniform mat4 transform;
uniform vec3 light;
uniform float shading;
uniform vec2 motion_weights;
uniform vec2 value_weights;

uniform vec4 flat_colour;
uniform float own_share; // 1 for the colour of the vertex, 0 for the flat one
uniform float width;

out Vertex {
    vec4 colour;
    vec2 value;
    noperspective float across; // pixels from the middle of a line
} result;

void main()
{
    vec3 moved = position + motion_weights.x * shift_real + motion_weights.y * shift_imaginary;
    vec3 turned = normal + motion_weights.x * tilt_real + motion_weights.y * tilt_imaginary;
    float facing = abs(dot(turned, light)) / max(length(turned), 1e-9);
    vec4 base = mix(flat_colour, own_colour, own_share);
    result.colour = vec4(base.rgb * (1.0 - shading * (1.0 - facing)), base.a);
    result.value = vec2(dot(value, value_weights), value.y);
    result.across = 0.0;
    gl_Position = transform * vec4(moved, 1.0);
    gl_PointSize = width + 1.0;
}
