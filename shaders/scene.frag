#version 330 core
// The renderer defines CONTOUR, ISOLINES, LINE and POINT as 0 or 1 after the first line, and SPACING as a ChSpacing.

uniform sampler1D bands;
uniform float width;
uniform vec3 value_range; // the foot, the top, and the size past which there is no value
uniform vec2 counts;      // of bands, and of steps between isolines

in Vertex {
    vec4 colour;
    vec2 value;
    noperspective float across;
} fragment;

out vec4 pixel;

void main()
{
    pixel = fragment.colour;
    vec2 value = fragment.value;
#if SPACING == 0
    float level = (value.x - value_range.x) / (value_range.y - value_range.x);
#elif SPACING == 1
    float level = log(max(value.x / value_range.x, 1e-9)) / log(value_range.y / value_range.x);
#elif SPACING == 2
    float level = fract((degrees(atan(value.y, value.x + 1e-30)) - value_range.x) / 360.0);
#endif
#if ISOLINES
    float steps = level * counts.y;
    float nearest = round(steps);
    float away = abs(steps - nearest) / max(length(vec2(dFdx(steps), dFdy(steps))), 1e-9);
    pixel.a *= nearest > 0.0 && nearest < counts.y ? clamp(0.5 * width + 0.5 - away, 0.0, min(width, 1.0)) : 0.0;
    level = (nearest + 0.01) / counts.y;
#endif
#if CONTOUR
    float band = abs(value.x) > value_range.z ? counts.x + 1.0 : clamp(floor(level * counts.x), -1.0, counts.x);
    pixel.rgb *= texelFetch(bands, int(band) + 1, 0).rgb;
#endif
#if LINE
    pixel.a *= clamp(0.5 * width + 0.5 - abs(fragment.across), 0.0, min(width, 1.0));
#endif
#if POINT
    pixel.a *= clamp((width + 1.0) * (0.5 - length(gl_PointCoord - 0.5)), 0.0, 1.0);
#endif
}
