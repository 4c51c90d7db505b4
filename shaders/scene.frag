#version 330 core
// The renderer defines CONTOUR, LINE and POINT as 0 or 1 after the first line.

uniform sampler1D bands;
uniform float width;

in Vertex {
    vec4 colour;
    float level;
    noperspective float across;
} fragment;

out vec4 pixel;

void main()
{
    pixel = fragment.colour;
#if CONTOUR
    // Far off the scale stands for no value.
    pixel.rgb *= abs(fragment.level) < 1e5 ? texture(bands, fragment.level).rgb : vec3(0.7);
#endif
#if LINE
    pixel.a *= clamp(0.5 * width + 0.5 - abs(fragment.across), 0.0, min(width, 1.0));
#endif
#if POINT
    pixel.a *= clamp((width + 1.0) * (0.5 - length(gl_PointCoord - 0.5)), 0.0, 1.0);
#endif
}
