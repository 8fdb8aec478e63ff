# Publishes the site. First choose Settings → Pages → Source: GitHub Actions.
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    # A copy of the repository without Pages would otherwise fail at every push.
    if: github.event.repository.has_pages || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
          cache: pip
      - name: Restore the last build, so that only changed explorers are recorded
        uses: actions/cache@v5
        with:
          path: site
          key: site-${{ github.sha }}
          restore-keys: site-
      - name: Build the site, of course.toml if there is such a file
        run: |
          if [ -f course.toml ]; then course=course.toml; else course=all; fi
          python3 start.py site site --course "$course"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
