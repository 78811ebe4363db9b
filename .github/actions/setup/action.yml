name: Set up
description: Installs Deno, and drops the offline adapters so that @std comes from JSR.

runs:
  using: composite
  steps:
    - uses: denoland/setup-deno@v2
      with:
        deno-version: 2.9.6
    - shell: bash
      run: |
        grep -v '"workspace":' deno.json > deno.next.json
        mv deno.next.json deno.json
        rm -r tools/offline
