# Builds the catalog of all presets in four shards, and publishes it on GitHub Pages.
name: Catalog

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: catalog

env:
  TAPWRIGHT_CACHE: ${{ github.workspace }}/synthesis-cache

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: synthesis-cache
          key: synthesis-${{ matrix.shard }}-${{ github.sha }}
          restore-keys: synthesis-${{ matrix.shard }}-
      - run: npm run setup
      - run: npx tapwright catalog --shard ${{ matrix.shard }}/4
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: cache-${{ matrix.shard }}
          path: synthesis-cache

  publish:
    needs: shard
    # A failing core fails the run, and the site is still published, to show it.
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          pattern: cache-*
          path: synthesis-cache
          merge-multiple: true
      - run: npm run setup
      - run: npx tapwright catalog --out site
      - uses: actions/upload-pages-artifact@v3
        id: upload
        if: ${{ !cancelled() && hashFiles('site/catalog.json') != '' }}
        with:
          path: site
      - id: deployment
        if: ${{ !cancelled() && steps.upload.outcome == 'success' }}
        uses: actions/deploy-pages@v4
