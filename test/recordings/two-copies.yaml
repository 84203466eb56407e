# What the real managers did. "npm run record" writes this file.
another dev copy, by default [pnpm9]:
  - given: 9YuxClNNqF4q
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
another dev copy, by default [pnpm10]:
  - given: 1JVNhH0u0ZqW
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
another dev copy, by default [pnpm11]:
  - given: 1JVNhH0u0ZqW
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
another dev copy, by default [pnpm12]:
  - given: 1JVNhH0u0ZqW
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
another dev copy, by default [npm]:
  - given: lRYRoCNeNhTc
    lockfile: |
      {
        "name": "root",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "root",
            "workspaces": [
              "apps/*",
              "libs/*"
            ]
          },
          "apps/web": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "*"
            }
          },
          "libs/ui": {
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.0.0"
            },
            "peerDependencies": {
              "host": "^1"
            }
          },
          "libs/ui/node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==",
            "dev": true
          },
          "node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "node_modules/ui": {
            "resolved": "libs/ui",
            "link": true
          },
          "node_modules/web": {
            "resolved": "apps/web",
            "link": true
          }
        }
      }
    fact: true
another dev copy, by default [bun]:
  - given: _5_pqO6_dldB
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.0.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: true
another dev copy, by default [yarn4]:
  - given: 6uJG2Qi6zjW6
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.0.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
the same dev copy, by default [pnpm10]:
  - given: MLmQfF6v-qLm
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.4.0: {}
    fact: false
the same dev copy, by default [pnpm12]:
  - given: MLmQfF6v-qLm
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.4.0: {}
    fact: false
the same dev copy, by default [npm]:
  - given: _UFkpZRdameH
    lockfile: |
      {
        "name": "root",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "root",
            "workspaces": [
              "apps/*",
              "libs/*"
            ]
          },
          "apps/web": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "*"
            }
          },
          "libs/ui": {
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0"
            },
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "node_modules/ui": {
            "resolved": "libs/ui",
            "link": true
          },
          "node_modules/web": {
            "resolved": "apps/web",
            "link": true
          }
        }
      }
    fact: false
the same dev copy, by default [bun]:
  - given: pDCm9Xsim5vo
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],
        }
      }
    fact: false
the same dev copy, by default [yarn4]:
  - given: X-rqQi_i9fbU
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
no dev copy, and the root's is another, by default [pnpm10]:
  - given: 172VfncjwcAv
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui: {}

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
no dev copy, and the root's is another, by default [pnpm12]:
  - given: 172VfncjwcAv
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui: {}

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
no dev copy, and the root's is another, by default [npm]:
  - given: 0j1x5PWQdi1n
    lockfile: |
      {
        "name": "root",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "root",
            "workspaces": [
              "apps/*",
              "libs/*"
            ],
            "dependencies": {
              "host": "1.0.0"
            }
          },
          "apps/web": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "*"
            }
          },
          "apps/web/node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "libs/ui": {
            "version": "1.0.0",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/ui": {
            "resolved": "libs/ui",
            "link": true
          },
          "node_modules/web": {
            "resolved": "apps/web",
            "link": true
          }
        }
      }
    fact: true
no dev copy, and the root's is another, by default [bun]:
  - given: OwMXkKNMmlX_
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
            "dependencies": {
              "host": "1.0.0",
            },
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: true
no dev copy, and the root's is another, by default [yarn4]:
  - given: WWILXWKZwVJb
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
the same dev copy, and the root's is another, by default [pnpm10]:
  - given: q6eI7HC9CP1m
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: false
the same dev copy, and the root's is another, by default [pnpm12]:
  - given: q6eI7HC9CP1m
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: false
the same dev copy, and the root's is another, by default [npm]:
  - given: qHZ507Irau8A
    lockfile: |
      {
        "name": "root",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "root",
            "workspaces": [
              "apps/*",
              "libs/*"
            ],
            "dependencies": {
              "host": "1.0.0"
            }
          },
          "apps/web": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "*"
            }
          },
          "apps/web/node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "libs/ui": {
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0"
            },
            "peerDependencies": {
              "host": "^1"
            }
          },
          "libs/ui/node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==",
            "dev": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/ui": {
            "resolved": "libs/ui",
            "link": true
          },
          "node_modules/web": {
            "resolved": "apps/web",
            "link": true
          }
        }
      }
    fact: true
the same dev copy, and the root's is another, by default [bun]:
  - given: 3tTv8FnMSJM3
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
            "dependencies": {
              "host": "1.0.0",
            },
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "ui/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: false
the same dev copy, and the root's is another, by default [yarn4]:
  - given: n6zZ6vaHMxw5
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
another dev copy, hoisted [pnpm10]:
  - given: i-eIDPEzDdIZ
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
the same dev copy, hoisted [pnpm10]:
  - given: u8d3kG2pWJ2_
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.4.0: {}
    fact: false
no dev copy, and the root's is another, hoisted [pnpm10]:
  - given: H6S8sKi-Ha7f
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui: {}

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
the same dev copy, and the root's is another, hoisted [pnpm10]:
  - given: rJc1zjk9igOT
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          devDependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

      snapshots:

        host@1.0.0: {}

        host@1.4.0: {}
    fact: true
another dev copy, hoisted [bun]:
  - given: DQBiX-qtjVGZ
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.0.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: true
the same dev copy, hoisted [bun]:
  - given: JvuRsuzCxyoO
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],
        }
      }
    fact: false
no dev copy, and the root's is another, hoisted [bun]:
  - given: 5w2a53ytGIl-
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
            "dependencies": {
              "host": "1.0.0",
            },
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: true
the same dev copy, and the root's is another, hoisted [bun]:
  - given: xqzNnRQEdHME
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
            "dependencies": {
              "host": "1.0.0",
            },
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.4.0",
              "ui": "workspace:*",
            },
          },
          "libs/ui": {
            "name": "ui",
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0",
            },
            "peerDependencies": {
              "host": "^1",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "ui/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "web/host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],
        }
      }
    fact: true
another dev copy, node-modules [yarn4]:
  - given: ABIMY7DhNo49
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.0.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, node-modules [yarn4]:
  - given: _nLFzN6gi3cI
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
no dev copy, and the root's is another, node-modules [yarn4]:
  - given: sumnExeLJ2jd
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, and the root's is another, node-modules [yarn4]:
  - given: MtJW_OUn1ZVF
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
another dev copy, with hoisting limits [yarn4]:
  - given: eyO0hifi-lOj
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.0.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, with hoisting limits [yarn4]:
  - given: bunTVsCZGF6y
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
no dev copy, and the root's is another, with hoisting limits [yarn4]:
  - given: Ng8Lw23vJk2U
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, and the root's is another, with hoisting limits [yarn4]:
  - given: SmOZRKeYDQpz
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
another dev copy, pnpm [yarn4]:
  - given: XSG5-iaIvtQ4
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.0.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, pnpm [yarn4]:
  - given: hJk-z2tb3QJK
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
no dev copy, and the root's is another, pnpm [yarn4]:
  - given: hvLnwPPkZVQa
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: true
the same dev copy, and the root's is another, pnpm [yarn4]:
  - given: NswnOBE41izy
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "host@npm:1.4.0":
        version: 1.4.0
        resolution: "host@npm:1.4.0"
        checksum: 10c0/bc32d33e2272f24c3d74fa88f739a421b7184ec50854d982de3f30e4aaa15e973d03454967729d8d788377e4979ad776cc2923d473b0ff1c6489b67ba16b8d47
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        dependencies:
          host: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "ui@workspace:*, ui@workspace:libs/ui":
        version: 0.0.0-use.local
        resolution: "ui@workspace:libs/ui"
        dependencies:
          host: "npm:1.4.0"
        peerDependencies:
          host: ^1
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:1.4.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
    fact: false
