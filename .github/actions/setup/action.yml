name: Set up
description: Installs Deno, and drops the offline adapters so that @std comes from JSR.

runs:
  using: composite
  steps:
    - uses: denoland/setup-deno@v2
      with:
        deno-version: 2.9.6
    - shell: bash
      run: deno run -A tools/drop_adapters.ts
