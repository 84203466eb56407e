# What the real managers did. "npm run record" writes this file.
a library with no dev copy loads none, and the command gives it one [pnpm10]:
  - given: fg2udXq9Jsqd
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/next:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0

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

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a library with no dev copy loads none, and the command gives it one [pnpm12]:
  - given: fg2udXq9Jsqd
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/next:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0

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

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a library with no dev copy loads the newest, which pnpm has installed, and the command gives it one [pnpm10]:
  - given: 9QYUG0qmn_dr
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: true
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/next:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          dependencies:
            host:
              specifier: ^1 || ^2
              version: 2.0.0

      packages:

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a library with no dev copy loads the newest, which pnpm has installed, and the command gives it one [pnpm12]:
  - given: 9QYUG0qmn_dr
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: true
        excludeLinksFromLockfile: false

      importers:

        .: {}

        apps/next:
          dependencies:
            host:
              specifier: 2.0.0
              version: 2.0.0

        apps/web:
          dependencies:
            host:
              specifier: 1.4.0
              version: 1.4.0
            ui:
              specifier: workspace:*
              version: link:../../libs/ui

        libs/ui:
          dependencies:
            host:
              specifier: ^1 || ^2
              version: 2.0.0

      packages:

        host@1.4.0:
          resolution: {integrity: sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==}

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a plugin that is hoisted beside the root's copy is reported, and the command leaves one copy [npm]:
  - given: uLxWdnjjuCXv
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
            "devDependencies": {
              "host": "1.4.0"
            }
          },
          "apps/web": {
            "version": "1.0.0",
            "dependencies": {
              "either": "1.0.0",
              "host": "2.0.0"
            }
          },
          "apps/web/node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/either": {
            "version": "1.0.0",
            "resolved": "http://<registry>/either/-/either-1.0.0.tgz",
            "integrity": "sha512-FUGXi4uhoBjmWe2Ug9WgSW/qcZ/VWrSKMCp0Mh0eTVgRV2a0wKaoAfUWjO66dRGERH0kpxO11o2I8+Jng6l3VA==",
            "peerDependencies": {
              "host": "^1 || ^2"
            }
          },
          "node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "node_modules/web": {
            "resolved": "apps/web",
            "link": true
          }
        }
      }
a plugin that is hoisted beside the root's copy is reported, and the command leaves one copy [bun]:
  - given: uLxWdnjjuCXv
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
            "devDependencies": {
              "host": "1.4.0",
            },
          },
          "apps/web": {
            "name": "web",
            "version": "1.0.0",
            "dependencies": {
              "either": "1.0.0",
              "host": "2.0.0",
            },
          },
        },
        "packages": {
          "either": ["either@1.0.0", "http://<registry>/either/-/either-1.0.0.tgz", { "peerDependencies": { "host": "^1 || ^2" } }, "sha512-FUGXi4uhoBjmWe2Ug9WgSW/qcZ/VWrSKMCp0Mh0eTVgRV2a0wKaoAfUWjO66dRGERH0kpxO11o2I8+Jng6l3VA=="],

          "host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@2.0.0", "http://<registry>/host/-/host-2.0.0.tgz", {}, "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="],
        }
      }
a range is held against the copy that is offered and the one that is loaded, and one rule reports [pnpm10]:
  - given: 16S-d7oYRwJs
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
              specifier: 2.0.0
              version: 2.0.0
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

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
  - given: Vov9WUwmOwgN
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
              specifier: 2.0.0
              version: 2.0.0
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

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a range is held against the copy that is offered and the one that is loaded, and one rule reports [pnpm12]:
  - given: 16S-d7oYRwJs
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
              specifier: 2.0.0
              version: 2.0.0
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

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
  - given: Vov9WUwmOwgN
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
              specifier: 2.0.0
              version: 2.0.0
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

        host@2.0.0:
          resolution: {integrity: sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q==}

      snapshots:

        host@1.4.0: {}

        host@2.0.0: {}
a range is held against the copy that is offered and the one that is loaded, and one rule reports [yarn4]:
  - given: FcgyFHGnL438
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

      "host@npm:2.0.0":
        version: 2.0.0
        resolution: "host@npm:2.0.0"
        checksum: 10c0/be4ed9b991364ba2790493780e4366a08870d74a346b7266eba38a91d9ed6635f2f20e8b1b24317fe91ed19c276bfb190d2597c63bf908c602d9efce94645aed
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
          host: "npm:2.0.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
  - given: Vov9WUwmOwgN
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

      "host@npm:2.0.0":
        version: 2.0.0
        resolution: "host@npm:2.0.0"
        checksum: 10c0/be4ed9b991364ba2790493780e4366a08870d74a346b7266eba38a91d9ed6635f2f20e8b1b24317fe91ed19c276bfb190d2597c63bf908c602d9efce94645aed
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
          host: ^2
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "npm:2.0.0"
          ui: "workspace:*"
        languageName: unknown
        linkType: soft
a range is held against the copy that is offered and the one that is loaded, and one rule reports [npm]:
  - given: 4Jt-Plz9mpt8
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
              "host": "2.0.0",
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
          "libs/ui/node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==",
            "dev": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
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
  - given: Vov9WUwmOwgN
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
              "host": "2.0.0",
              "ui": "*"
            }
          },
          "libs/ui": {
            "version": "1.0.0",
            "devDependencies": {
              "host": "1.4.0"
            },
            "peerDependencies": {
              "host": "^2"
            }
          },
          "libs/ui/node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ==",
            "dev": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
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
a range is held against the copy that is offered and the one that is loaded, and one rule reports [bun]:
  - given: 4qtwMRs_aosQ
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
              "host": "2.0.0",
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

          "web/host": ["host@2.0.0", "http://<registry>/host/-/host-2.0.0.tgz", {}, "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="],
        }
      }
  - given: Vov9WUwmOwgN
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
              "host": "2.0.0",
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
              "host": "^2",
            },
          },
        },
        "packages": {
          "host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "ui": ["ui@workspace:libs/ui"],

          "web": ["web@workspace:apps/web"],

          "web/host": ["host@2.0.0", "http://<registry>/host/-/host-2.0.0.tgz", {}, "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="],
        }
      }
a hoisted plugin whose peer is a workspace is reported just if Node cannot find that [pnpm9]:
  - given: wVZllP3NYv4R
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
              specifier: workspace:*
              version: link:../../libs/host
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@libs+host)

        libs/host: {}

      packages:

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        plug@1.0.0(host@libs+host):
          dependencies:
            host: link:libs/host
    fact: false
a hoisted plugin whose peer is a workspace is reported just if Node cannot find that [pnpm10]:
  - given: 381rQEL6Eqkz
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
              specifier: workspace:*
              version: link:../../libs/host
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@libs+host)

        libs/host: {}

      packages:

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        plug@1.0.0(host@libs+host):
          dependencies:
            host: link:libs/host
    fact: false
a hoisted plugin whose peer is a workspace is reported just if Node cannot find that [pnpm11]:
  - given: 381rQEL6Eqkz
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
              specifier: workspace:*
              version: link:../../libs/host
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@libs+host)

        libs/host: {}

      packages:

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        plug@1.0.0(host@libs+host):
          dependencies:
            host: link:libs/host
    fact: true
a hoisted plugin whose peer is a workspace is reported just if Node cannot find that [pnpm12]:
  - given: 381rQEL6Eqkz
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
              specifier: workspace:*
              version: link:../../libs/host
            plug:
              specifier: 1.0.0
              version: 1.0.0(host@libs+host)

        libs/host: {}

      packages:

        plug@1.0.0:
          resolution: {integrity: sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==}
          peerDependencies:
            host: ^1.0.0

      snapshots:

        plug@1.0.0(host@libs+host):
          dependencies:
            host: link:libs/host
    fact: true
a hoisted plugin whose peer is a workspace is reported just if Node cannot find that [yarn4]:
  - given: RlN-mCxZrhZO
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@workspace:*, host@workspace:libs/host":
        version: 0.0.0-use.local
        resolution: "host@workspace:libs/host"
        languageName: unknown
        linkType: soft

      "plug@npm:1.0.0":
        version: 1.0.0
        resolution: "plug@npm:1.0.0"
        peerDependencies:
          host: ^1.0.0
        checksum: 10c0/091c2f6bfb30c2970a24bce1bef762560ec1de4f468c82ba10444776b06ef34ede7faad017a2bda02837d61ef79a04550b09fd82ec08e2ac764292b7d1e09105
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft

      "web@workspace:apps/web":
        version: 0.0.0-use.local
        resolution: "web@workspace:apps/web"
        dependencies:
          host: "workspace:*"
          plug: "npm:1.0.0"
        languageName: unknown
        linkType: soft
    fact: true
'. is the peer of its own plugin, which is reported just if Node cannot find it: node-modules [yarn4]':
  - given: BPN_g7D5X4S4
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@workspace:.":
        version: 0.0.0-use.local
        resolution: "host@workspace:."
        dependencies:
          plug: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "other@workspace:libs/other":
        version: 0.0.0-use.local
        resolution: "other@workspace:libs/other"
        languageName: unknown
        linkType: soft

      "plug@npm:1.0.0":
        version: 1.0.0
        resolution: "plug@npm:1.0.0"
        peerDependencies:
          host: ^1.0.0
        checksum: 10c0/091c2f6bfb30c2970a24bce1bef762560ec1de4f468c82ba10444776b06ef34ede7faad017a2bda02837d61ef79a04550b09fd82ec08e2ac764292b7d1e09105
        languageName: node
        linkType: hard
    fact: false
'libs/host is the peer of its own plugin, which is reported just if Node cannot find it: node-modules [yarn4]':
  - given: pTnf6wJZiXKw
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@workspace:libs/host":
        version: 0.0.0-use.local
        resolution: "host@workspace:libs/host"
        dependencies:
          plug: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "other@workspace:libs/other":
        version: 0.0.0-use.local
        resolution: "other@workspace:libs/other"
        languageName: unknown
        linkType: soft

      "plug@npm:1.0.0":
        version: 1.0.0
        resolution: "plug@npm:1.0.0"
        peerDependencies:
          host: ^1.0.0
        checksum: 10c0/091c2f6bfb30c2970a24bce1bef762560ec1de4f468c82ba10444776b06ef34ede7faad017a2bda02837d61ef79a04550b09fd82ec08e2ac764292b7d1e09105
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft
    fact: true
'. is the peer of its own plugin, which is reported just if Node cannot find it: pnpm [yarn4]':
  - given: z55L1x8Dmu3l
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@workspace:.":
        version: 0.0.0-use.local
        resolution: "host@workspace:."
        dependencies:
          plug: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "other@workspace:libs/other":
        version: 0.0.0-use.local
        resolution: "other@workspace:libs/other"
        languageName: unknown
        linkType: soft

      "plug@npm:1.0.0":
        version: 1.0.0
        resolution: "plug@npm:1.0.0"
        peerDependencies:
          host: ^1.0.0
        checksum: 10c0/091c2f6bfb30c2970a24bce1bef762560ec1de4f468c82ba10444776b06ef34ede7faad017a2bda02837d61ef79a04550b09fd82ec08e2ac764292b7d1e09105
        languageName: node
        linkType: hard
    fact: true
'libs/host is the peer of its own plugin, which is reported just if Node cannot find it: pnpm [yarn4]':
  - given: e212vPx387FX
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "host@workspace:libs/host":
        version: 0.0.0-use.local
        resolution: "host@workspace:libs/host"
        dependencies:
          plug: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "other@workspace:libs/other":
        version: 0.0.0-use.local
        resolution: "other@workspace:libs/other"
        languageName: unknown
        linkType: soft

      "plug@npm:1.0.0":
        version: 1.0.0
        resolution: "plug@npm:1.0.0"
        peerDependencies:
          host: ^1.0.0
        checksum: 10c0/091c2f6bfb30c2970a24bce1bef762560ec1de4f468c82ba10444776b06ef34ede7faad017a2bda02837d61ef79a04550b09fd82ec08e2ac764292b7d1e09105
        languageName: node
        linkType: hard

      "root@workspace:.":
        version: 0.0.0-use.local
        resolution: "root@workspace:."
        languageName: unknown
        linkType: soft
    fact: true
'. is the peer of its own plugin, which is reported just if Node cannot find it: isolated [bun]':
  - given: BTOxl77BJHJ1
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "host",
            "devDependencies": {
              "plug": "1.0.0",
            },
          },
          "libs/other": {
            "name": "other",
            "version": "1.0.0",
          },
        },
        "packages": {
          "host": ["host@1.4.0", "http://<registry>/host/-/host-1.4.0.tgz", {}, "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="],

          "other": ["other@workspace:libs/other"],

          "plug": ["plug@1.0.0", "http://<registry>/plug/-/plug-1.0.0.tgz", { "peerDependencies": { "host": "^1.0.0" } }, "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg=="],
        }
      }
    fact: true
'libs/host is the peer of its own plugin, which is reported just if Node cannot find it: isolated [bun]':
  - given: D3lvATce48m7
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "libs/host": {
            "name": "host",
            "version": "1.0.0",
            "devDependencies": {
              "plug": "1.0.0",
            },
          },
          "libs/other": {
            "name": "other",
            "version": "1.0.0",
          },
        },
        "packages": {
          "host": ["host@workspace:libs/host"],

          "other": ["other@workspace:libs/other"],

          "plug": ["plug@1.0.0", "http://<registry>/plug/-/plug-1.0.0.tgz", { "peerDependencies": { "host": "^1.0.0" } }, "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg=="],
        }
      }
    fact: true
