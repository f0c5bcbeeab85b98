name: Site

on:
  pull_request:
  push:
    branches: [main]

permissions: {}

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  site:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Annotate the findings
        run: make check CHECKOPTS='--format github'
      # A broken example is shown with its findings, so the preview is worth having then too.
      - name: Build the site
        if: ${{ !cancelled() }}
        run: make editor html
        env:
          # Set the repository variable SITE_URL if the site has a domain of its own.
          SITE_URL: ${{ vars.SITE_URL || format('https://{0}.github.io/{1}/', github.repository_owner, github.event.repository.name) }}
          EDIT_URL: ${{ github.server_url }}/${{ github.repository }}/edit/${{ github.event.repository.default_branch }}/{path}
      - name: Upload a preview
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        uses: actions/upload-artifact@v7
        with:
          name: site-preview
          path: _build/html
          retention-days: 14
      - name: Upload for Pages
        if: github.event_name == 'push'
        uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # The release test unpacks an earlier commit.
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: .ci/install-image-server
      - run: make lint editor test test-install test-fedora

  # The oldest and the newest versions that the package allows. The job above uses those in constraints.txt.
  versions:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.14"]
        resolution: [lowest-direct, highest]
        exclude:
          # The oldest compiled packages have no wheels for it.
          - python: "3.14"
            resolution: lowest-direct
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: pip install uv
      # Only the package's own dependencies are held back, and not the tools that test it.
      - run: uv pip compile --no-deps --resolution ${{ matrix.resolution }} --output-file versions.txt pyproject.toml
      - run: uv pip install --system --constraint versions.txt --editable '.[site,dev]'
      - run: pytest -n auto --dist loadfile --ignore tests/browser --ignore tests/test_release.py

  publish:
    if: github.event_name == 'push'
    needs: [site, test]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
