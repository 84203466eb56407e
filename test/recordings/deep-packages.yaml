# What the real managers did. "npm run record" writes this file.
a deep copy that the project declares too follows that line, and its parent stays [pnpm9]:
  - given: hCqYhniK9ZIM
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy that the project declares too follows that line, and its parent stays [pnpm10]:
  - given: X1WtnOH5JOd_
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy that the project declares too follows that line, and its parent stays [pnpm11]:
  - given: X1WtnOH5JOd_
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy that the project declares too follows that line, and its parent stays [pnpm12]:
  - given: X1WtnOH5JOd_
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy that the project declares too follows that line, and its parent stays [npm]:
  - given: al_2TbMU38sX
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "*"
            }
          }
        }
      }
a deep copy that the project declares too follows that line, and its parent stays [bun]:
  - given: al_2TbMU38sX
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "*" } }, "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA=="],
        }
      }
a deep copy follows the declared one below a parent that moves [pnpm12]:
  - given: wLjYzPtHFr8M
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy follows the declared one below a parent that moves [npm]:
  - given: S-H9JllAJ6Rs
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "^1"
            }
          }
        }
      }
a deep copy follows the declared one below a parent that moves [bun]:
  - given: S-H9JllAJ6Rs
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "^1" } }, "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow=="],
        }
      }
a deep copy does not follow the declared one out of its parent's range [yarn4]:
  - given: JskrU8UpLuA4
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          late: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:1.0.0, late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: "*"
        checksum: 10c0/dadc2f65a1738fab5852893c223d6fb076864cb97bc34abf7a00c1264b28da4f472e083615728770032862b485d9954b9edb30d1d79ce9a7c5dc4ca368f9847a
        languageName: node
        linkType: hard
a deep copy does not follow the declared one out of its parent's range [pnpm12]:
  - given: s4xeV0CMiJqE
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
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy does not follow the declared one out of its parent's range [npm]:
  - given: Sqi7CH_1XkF0
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "*"
            }
          }
        }
      }
a deep copy does not follow the declared one out of its parent's range [bun]:
  - given: Sqi7CH_1XkF0
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "*" } }, "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA=="],
        }
      }
Yarn keeps a deep copy when the declared one moves [yarn4]:
  - given: wpyVgEDRDY9C
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          late: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:1.0.0, late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: "*"
        checksum: 10c0/dadc2f65a1738fab5852893c223d6fb076864cb97bc34abf7a00c1264b28da4f472e083615728770032862b485d9954b9edb30d1d79ce9a7c5dc4ca368f9847a
        languageName: node
        linkType: hard
a deep copy follows the override that decides the declared one [yarn4]:
  - given: VJOR980g-q-3
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          late: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:1.0.0":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:1.0.0"
        peerDependencies:
          host: "*"
        checksum: 10c0/f71cbdcf874b255cc080509f6b39754576aac4d3c1cc258bc42386b742681861af90985df02e29156b784a3453bd08aaf1221b4d862ad277d86ada2ca555952f
        languageName: node
        linkType: hard
a deep copy follows the override that decides the declared one [pnpm12]:
  - given: 7dOCwE0ekje1
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      overrides:
        late: 1.0.0

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0
            late:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-CAAvyNx4hJOHh8y0sNY5jq8CugCJFTaNdjjbtsHOb0tkCf+sx0M4O570ZhMTLmOwd9TpIC6+VfKFJ2vsbw61Mw==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep copy follows the override that decides the declared one [npm]:
  - given: X3eneZzvK_mC
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-CAAvyNx4hJOHh8y0sNY5jq8CugCJFTaNdjjbtsHOb0tkCf+sx0M4O570ZhMTLmOwd9TpIC6+VfKFJ2vsbw61Mw==",
            "dependencies": {
              "late": "1.0.0"
            },
            "peerDependencies": {
              "host": "*"
            }
          }
        }
      }
a deep copy follows the override that decides the declared one [bun]:
  - given: X3eneZzvK_mC
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "late": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "overrides": {
          "late": "1.0.0",
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "1.0.0" }, "peerDependencies": { "host": "*" } }, "sha512-CAAvyNx4hJOHh8y0sNY5jq8CugCJFTaNdjjbtsHOb0tkCf+sx0M4O570ZhMTLmOwd9TpIC6+VfKFJ2vsbw61Mw=="],
        }
      }
a parent that must move is not blamed for a deep package that has a newer release [yarn4]:
  - given: rmP5cItrWKKu
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: ^1
        checksum: 10c0/f63374770fd885b2fa83898bc3e818bebae6dd26644b3c7c4a7359653b9a6bfe8d9c49dea7f8e1ce068e98ad8aa9efd705ed48b5541e6199224f3fa0cb6b5d80
        languageName: node
        linkType: hard
a parent that must move is not blamed for a deep package that has a newer release [pnpm12]:
  - given: 94JgmWFe1a6L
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a parent that must move is not blamed for a deep package that has a newer release [npm]:
  - given: ciWoArTP9t8d
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "^1"
            }
          }
        }
      }
a parent that must move is not blamed for a deep package that has a newer release [bun]:
  - given: ciWoArTP9t8d
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "^1" } }, "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow=="],
        }
      }
a newer deep package comes before the next major of its parent [yarn4]:
  - given: mdx5HKIbw-YP
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: ^1
        checksum: 10c0/f63374770fd885b2fa83898bc3e818bebae6dd26644b3c7c4a7359653b9a6bfe8d9c49dea7f8e1ce068e98ad8aa9efd705ed48b5541e6199224f3fa0cb6b5d80
        languageName: node
        linkType: hard
a newer deep package comes before the next major of its parent [pnpm12]:
  - given: 1WLWbyG99Uj8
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep update comes before a minor of the parent too [yarn4]:
  - given: Q1fWkWtApo9Z
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: "*"
        checksum: 10c0/dadc2f65a1738fab5852893c223d6fb076864cb97bc34abf7a00c1264b28da4f472e083615728770032862b485d9954b9edb30d1d79ce9a7c5dc4ca368f9847a
        languageName: node
        linkType: hard
a deep update comes before a minor of the parent too [pnpm12]:
  - given: V3j7X1SSX8AP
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
the target itself is not blamed for a deep package that has a newer release [yarn4]:
  - given: rmP5cItrWKKu
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: ^1
        checksum: 10c0/f63374770fd885b2fa83898bc3e818bebae6dd26644b3c7c4a7359653b9a6bfe8d9c49dea7f8e1ce068e98ad8aa9efd705ed48b5541e6199224f3fa0cb6b5d80
        languageName: node
        linkType: hard
the target itself is not blamed for a deep package that has a newer release [pnpm12]:
  - given: 94JgmWFe1a6L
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
the target itself is not blamed for a deep package that has a newer release [npm]:
  - given: ciWoArTP9t8d
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "^1"
            }
          }
        }
      }
the target itself is not blamed for a deep package that has a newer release [bun]:
  - given: ciWoArTP9t8d
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "^1" } }, "sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow=="],
        }
      }
an override that holds a deep package back is raised [yarn4]:
  - given: 4CT3xAtb2sAQ
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:1.0.0":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: "*"
        checksum: 10c0/dadc2f65a1738fab5852893c223d6fb076864cb97bc34abf7a00c1264b28da4f472e083615728770032862b485d9954b9edb30d1d79ce9a7c5dc4ca368f9847a
        languageName: node
        linkType: hard
an override that holds a deep package back is raised [pnpm12]:
  - given: GZweM0Npzjck
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      overrides:
        late: 1.0.0

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
an override that holds a deep package back is raised [npm]:
  - given: 22_pTPiAEJSN
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "*"
            }
          }
        }
      }
an override that holds a deep package back is raised [bun]:
  - given: 22_pTPiAEJSN
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "overrides": {
          "late": "1.0.0",
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "*" } }, "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA=="],
        }
      }
a blocker whose last release takes the peer says which package below it does not [pnpm12]:
  - given: 94JgmWFe1a6L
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-LBbdRNBnTHqMAWQTwps0Ic32VoRSOkzNOP3zWea5C/7trzKe3hHQa2evs+mTUHtmGHALzOUt8oXJZcASWcfhow==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep package whose parent gives it its peer gets no override [yarn4]:
  - given: bngHyPrsNjI8
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "other@npm:^1":
        version: 1.0.0
        resolution: "other@npm:1.0.0"
        checksum: 10c0/79b196b84385ad129575d5a7d5024e6b50d867173596312e82663f10151c4ac119f138ca338494889a51f45d0422ae2d29cda4f6e3d44fe01d858469aa9da72b
        languageName: node
        linkType: hard

      "served@npm:^1":
        version: 1.0.0
        resolution: "served@npm:1.0.0"
        peerDependencies:
          other: "*"
        checksum: 10c0/c808aa0c71345bf64783ae83a09cdb43e8fb293fe3007b8f1c91d838f12f4518304ea475b85936ac725fdd1a4d71c5ff1384d813f1f2ae05a9e706e29c8109cb
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
          other: "npm:^1"
          served: "npm:^1"
        peerDependencies:
          host: ^1
        checksum: 10c0/9c61a0b3a78632c926588e5f985a2498fbffdf50fc781143a3591667f06ce70b965fe85bf4496e5a212f4add885939c490a5a118b5be5999b49aeac124fbb04d
        languageName: node
        linkType: hard
a deep package whose parent gives it its peer gets no override [pnpm12]:
  - given: SJO-7mMGLEJR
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        other@1.0.0:
          resolution: {integrity: sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA==}

        served@1.0.0:
          resolution: {integrity: sha512-eYWddBRIkISrujLGm4U41mus63ZOp6DnZApPninqyXq+Qvbg7KGZJQMnWR7HOuimVNhgNVwti1NXkAr2rS4dzQ==}
          peerDependencies:
            other: '*'

        suite@1.0.0:
          resolution: {integrity: sha512-CUWL7PwcSUHuTyaGDFOv5YPDRKp4xCeu/swnTsZXFAM0LJXN9GF6zLVnCrPFRuhn+GdmdWBZQ60krUiZ5akgOg==}
          peerDependencies:
            host: ^1

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        other@1.0.0: {}

        served@1.0.0(other@1.0.0):
          dependencies:
            other: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
            other: 1.0.0
            served: 1.0.0(other@1.0.0)
a deep package whose parent gives it its peer gets no override [npm]:
  - given: 26houicn6UEo
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/other": {
            "version": "1.0.0",
            "resolved": "http://<registry>/other/-/other-1.0.0.tgz",
            "integrity": "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="
          },
          "node_modules/served": {
            "version": "1.0.0",
            "resolved": "http://<registry>/served/-/served-1.0.0.tgz",
            "integrity": "sha512-eYWddBRIkISrujLGm4U41mus63ZOp6DnZApPninqyXq+Qvbg7KGZJQMnWR7HOuimVNhgNVwti1NXkAr2rS4dzQ==",
            "peerDependencies": {
              "other": "*"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-CUWL7PwcSUHuTyaGDFOv5YPDRKp4xCeu/swnTsZXFAM0LJXN9GF6zLVnCrPFRuhn+GdmdWBZQ60krUiZ5akgOg==",
            "dependencies": {
              "late": "^1",
              "other": "^1",
              "served": "^1"
            },
            "peerDependencies": {
              "host": "^1"
            }
          }
        }
      }
a deep package whose parent gives it its peer gets no override [bun]:
  - given: 26houicn6UEo
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "other": ["other@1.0.0", "http://<registry>/other/-/other-1.0.0.tgz", {}, "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="],

          "served": ["served@1.0.0", "http://<registry>/served/-/served-1.0.0.tgz", { "peerDependencies": { "other": "*" } }, "sha512-eYWddBRIkISrujLGm4U41mus63ZOp6DnZApPninqyXq+Qvbg7KGZJQMnWR7HOuimVNhgNVwti1NXkAr2rS4dzQ=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1", "other": "^1", "served": "^1" }, "peerDependencies": { "host": "^1" } }, "sha512-CUWL7PwcSUHuTyaGDFOv5YPDRKp4xCeu/swnTsZXFAM0LJXN9GF6zLVnCrPFRuhn+GdmdWBZQ60krUiZ5akgOg=="],
        }
      }
a deep package moves below a parent that has an override itself [yarn4]:
  - given: hv8Ah_JzDWdv
    lockfile: |
      # This file is generated by running "yarn install" inside your project.
      # Manual changes might be lost - proceed with caution!

      __metadata:
        version: 10
        cacheKey: 10c0

      "app@workspace:.":
        version: 0.0.0-use.local
        resolution: "app@workspace:."
        dependencies:
          host: "npm:1.0.0"
          suite: "npm:1.0.0"
        languageName: unknown
        linkType: soft

      "host@npm:1.0.0":
        version: 1.0.0
        resolution: "host@npm:1.0.0"
        checksum: 10c0/46eac6cb76960d6ff0836725eea07ad94013157c720814a58770b901f01b51bb487d8adbd55752b7f521ec3e0117204a92c0062e0b58a34bac9ee26b3ba2926d
        languageName: node
        linkType: hard

      "late@npm:^1":
        version: 1.0.0
        resolution: "late@npm:1.0.0"
        peerDependencies:
          host: ^1
        checksum: 10c0/89c80763216805437297915c55fb635bfd53beb0b789f378bd0dedac614b15f57c42af5830a32e7c344e36931faa2c37601fd02cb12f2249d0e9eb748fa88324
        languageName: node
        linkType: hard

      "suite@npm:1.0.0":
        version: 1.0.0
        resolution: "suite@npm:1.0.0"
        dependencies:
          late: "npm:^1"
        peerDependencies:
          host: "*"
        checksum: 10c0/dadc2f65a1738fab5852893c223d6fb076864cb97bc34abf7a00c1264b28da4f472e083615728770032862b485d9954b9edb30d1d79ce9a7c5dc4ca368f9847a
        languageName: node
        linkType: hard
a deep package moves below a parent that has an override itself [pnpm12]:
  - given: uYuegifwnjS5
    lockfile: |
      lockfileVersion: '9.0'

      settings:
        autoInstallPeers: false
        excludeLinksFromLockfile: false

      overrides:
        suite: 1.0.0

      importers:

        .:
          dependencies:
            host:
              specifier: 1.0.0
              version: 1.0.0
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
a deep package moves below a parent that has an override itself [npm]:
  - given: TjBvlhnfSICC
    lockfile: |
      {
        "name": "app",
        "version": "1.0.0",
        "lockfileVersion": 3,
        "requires": true,
        "packages": {
          "": {
            "name": "app",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/late": {
            "version": "1.0.0",
            "resolved": "http://<registry>/late/-/late-1.0.0.tgz",
            "integrity": "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/suite": {
            "version": "1.0.0",
            "resolved": "http://<registry>/suite/-/suite-1.0.0.tgz",
            "integrity": "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==",
            "dependencies": {
              "late": "^1"
            },
            "peerDependencies": {
              "host": "*"
            }
          }
        }
      }
a deep package moves below a parent that has an override itself [bun]:
  - given: TjBvlhnfSICC
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "host": "1.0.0",
              "suite": "1.0.0",
            },
          },
        },
        "overrides": {
          "suite": "1.0.0",
        },
        "packages": {
          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "late": ["late@1.0.0", "http://<registry>/late/-/late-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw=="],

          "suite": ["suite@1.0.0", "http://<registry>/suite/-/suite-1.0.0.tgz", { "dependencies": { "late": "^1" }, "peerDependencies": { "host": "*" } }, "sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA=="],
        }
      }
a parent is not blamed while the registry does not answer for the package below it [pnpm12]:
  - given: oPpF0kd2rQlJ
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
            suite:
              specifier: 1.0.0
              version: 1.0.0(host@1.0.0)

      packages:

        host@1.0.0:
          resolution: {integrity: sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ==}

        late@1.0.0:
          resolution: {integrity: sha512-TvJ/0qU66Qdfciu/68TBmj48gJhsZ2e614Tog1ly+QPF0j/t4IaQju1gkOGexlQqYHa/1wiuewlVwty6+BUdPw==}
          peerDependencies:
            host: ^1

        suite@1.0.0:
          resolution: {integrity: sha512-sm/UwSCHYGt7EScAXiytJ431FqNwfaQlYIWTz7fj2Ou2fchz6dqH4GX5gsRoVATvKWCIm7bMEA28IVFx9FULyA==}
          peerDependencies:
            host: '*'

      snapshots:

        host@1.0.0: {}

        late@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0

        suite@1.0.0(host@1.0.0):
          dependencies:
            host: 1.0.0
            late: 1.0.0(host@1.0.0)
