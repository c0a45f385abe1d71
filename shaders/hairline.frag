in vec3 color;
out vec4 ink;

// Only hairlines write an alpha of exactly 1: it tells develop.frag to thicken them.
void main() {
  ink = vec4(color, 1.0);
}
