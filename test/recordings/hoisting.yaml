# What the real managers did. "npm run record" writes this file.
the advice moves every workspace, where the asker's own declares a newer one [npm]:
  - given: EZU86hHh4Emp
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          }
        }
      }
  - given: egUIYGwJyona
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "modern": "1.0.0"
            }
          },
          "apps/b/node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
the advice moves every workspace, where the asker's own declares an older one [npm]:
  - given: zeD1repYjFIw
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "2.0.0",
              "host": "2.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "2.0.0",
            "resolved": "http://<registry>/addon/-/addon-2.0.0.tgz",
            "integrity": "sha512-cyQs5iRfcWKFTN6ionPKwXsFKsrd+EhHVmXcbZcIje+c2TpiO7DrVdtHgzZOc7BSXlBtXC1oSSorT0OTVZak0w==",
            "peerDependencies": {
              "host": "^2"
            }
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
  - given: 7oXlmu9gHV2N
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "2.0.0",
              "host": "2.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "aging": "1.0.0",
              "host": "1.0.0"
            }
          },
          "apps/b/node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "2.0.0",
            "resolved": "http://<registry>/addon/-/addon-2.0.0.tgz",
            "integrity": "sha512-cyQs5iRfcWKFTN6ionPKwXsFKsrd+EhHVmXcbZcIje+c2TpiO7DrVdtHgzZOc7BSXlBtXC1oSSorT0OTVZak0w==",
            "peerDependencies": {
              "host": "^2"
            }
          },
          "node_modules/aging": {
            "version": "1.0.0",
            "resolved": "http://<registry>/aging/-/aging-1.0.0.tgz",
            "integrity": "sha512-NSyT5+3uBaZ3bzhaD4WfLem6z277PM1pVRnRBzO/ULn9FwV16Oq00OQ1EfRrACs3Ba3F1oUnXpXyGhswnxXbXw==",
            "peerDependencies": {
              "host": "^1.0.0"
            }
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
the advice moves every workspace, where the asker's own declares the same one [npm]:
  - given: EZU86hHh4Emp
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          }
        }
      }
  - given: Fquuxo9qoOUv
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "modern": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
the advice moves every workspace, where the asker's own declares none [npm]:
  - given: EZU86hHh4Emp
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          }
        }
      }
  - given: aDSAtN43Wa0d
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "modern": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
a copy that a package brought is displaced from the root workspace [npm]:
  - given: tWEcbXmvdT34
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "carrier": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/carrier": {
            "version": "1.0.0",
            "resolved": "http://<registry>/carrier/-/carrier-1.0.0.tgz",
            "integrity": "sha512-FdeiPguC+y9Man6I9qGYrGoyxzAQXXuTdCGqPH+6r736NNA7ymkSC1T00Mkn5z9jEoSLL9rN6tyLYB1aNSd/dQ==",
            "dependencies": {
              "host": "1.2.0"
            }
          },
          "node_modules/host": {
            "version": "1.2.0",
            "resolved": "http://<registry>/host/-/host-1.2.0.tgz",
            "integrity": "sha512-qqOi1a64CNlLFrVTpSfdbj5Zj/EJV65RD6KhErrrr3zzGrAQ4itLFSwwdtoYf5FqhE2O5ik9TInN0S4XykLYkA=="
          }
        }
      }
  - given: aDSAtN43Wa0d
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "carrier": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "modern": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/carrier": {
            "version": "1.0.0",
            "resolved": "http://<registry>/carrier/-/carrier-1.0.0.tgz",
            "integrity": "sha512-FdeiPguC+y9Man6I9qGYrGoyxzAQXXuTdCGqPH+6r736NNA7ymkSC1T00Mkn5z9jEoSLL9rN6tyLYB1aNSd/dQ==",
            "dependencies": {
              "host": "1.2.0"
            }
          },
          "node_modules/host": {
            "version": "1.2.0",
            "resolved": "http://<registry>/host/-/host-1.2.0.tgz",
            "integrity": "sha512-qqOi1a64CNlLFrVTpSfdbj5Zj/EJV65RD6KhErrrr3zzGrAQ4itLFSwwdtoYf5FqhE2O5ik9TInN0S4XykLYkA=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
a copy that is too new moves the asker, and the advice does not say to declare one [npm]:
  - given: Mr0qIcmPRxBa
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
  - given: UjIJPnp_Oz_x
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/addon": {
            "version": "1.0.0",
            "resolved": "http://<registry>/addon/-/addon-1.0.0.tgz",
            "integrity": "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw==",
            "peerDependencies": {
              "host": "^1"
            }
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
only the asker's workspace moves [bun]:
  - given: EZU86hHh4Emp
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/a": {
            "name": "a",
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0",
            },
          },
        },
        "packages": {
          "a": ["a@workspace:apps/a"],

          "addon": ["addon@1.0.0", "http://<registry>/addon/-/addon-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw=="],

          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],
        }
      }
  - given: Fquuxo9qoOUv
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "root",
          },
          "apps/a": {
            "name": "a",
            "version": "1.0.0",
            "dependencies": {
              "addon": "1.0.0",
              "host": "1.0.0",
            },
          },
          "apps/b": {
            "name": "b",
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "modern": "1.0.0",
            },
          },
        },
        "packages": {
          "a": ["a@workspace:apps/a"],

          "addon": ["addon@1.0.0", "http://<registry>/addon/-/addon-1.0.0.tgz", { "peerDependencies": { "host": "^1" } }, "sha512-xFkN7IWiz6go5b+6b/4LHtP6lwyCeqydtjeUlv2/FfeJ92HBcpGXskru6KUEYMOnGGzFI/Fm+CmitwTlbduVcw=="],

          "b": ["b@workspace:apps/b"],

          "host": ["host@1.0.0", "http://<registry>/host/-/host-1.0.0.tgz", {}, "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="],

          "modern": ["modern@1.0.0", "http://<registry>/modern/-/modern-1.0.0.tgz", { "peerDependencies": { "host": "^2.0.0" } }, "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og=="],
        }
      }
fix goes back in place of the hoisted copy [npm]:
  - given: kwRmqwtQZe6e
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "other": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/other": {
            "version": "1.0.0",
            "resolved": "http://<registry>/other/-/other-1.0.0.tgz",
            "integrity": "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="
          }
        }
      }
  - given: zyz533OSDegP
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "other": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "plug": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/other": {
            "version": "1.0.0",
            "resolved": "http://<registry>/other/-/other-1.0.0.tgz",
            "integrity": "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="
          },
          "node_modules/plug": {
            "version": "1.0.0",
            "resolved": "http://<registry>/plug/-/plug-1.0.0.tgz",
            "integrity": "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==",
            "peerDependencies": {
              "host": "^1.0.0"
            }
          }
        }
      }
fix does not go back where another workspace keeps the hoisted copy [npm]:
  - given: Mr0qIcmPRxBa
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
  - given: zyz533OSDegP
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "plug": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/plug": {
            "version": "1.0.0",
            "resolved": "http://<registry>/plug/-/plug-1.0.0.tgz",
            "integrity": "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==",
            "peerDependencies": {
              "host": "^1.0.0"
            }
          }
        }
      }
a new peer is hoisted, where the asker's old release had brought another copy [npm]:
  - given: kwRmqwtQZe6e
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "other": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/other": {
            "version": "1.0.0",
            "resolved": "http://<registry>/other/-/other-1.0.0.tgz",
            "integrity": "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="
          }
        }
      }
  - given: UNgoLqEA_Lvx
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "other": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "tester": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.4.0",
            "resolved": "http://<registry>/host/-/host-1.4.0.tgz",
            "integrity": "sha512-9s3+/Tle9hkyI9FI3EU9NEUVp4sRl7MRZfcOFKUdpOxiIlWI2l+3HIdOcF06t+QnfpZLYh++1x95F39rQdPSmQ=="
          },
          "node_modules/other": {
            "version": "1.0.0",
            "resolved": "http://<registry>/other/-/other-1.0.0.tgz",
            "integrity": "sha512-H0C7G5M15MFXXZW/cB9Q0S20slySfjYvi6VVUQZFr0NwtIHCMKrmyhl8gqt24QFhdyF2e/pE/RsapAN6SGIBeA=="
          },
          "node_modules/tester": {
            "version": "1.0.0",
            "resolved": "http://<registry>/tester/-/tester-1.0.0.tgz",
            "integrity": "sha512-38DbPPEMKYsXwGFzetwTk5GJh/KUsSO5ECSQMJaznZtA2584IiXx5BK0kUXEL4VUZWQHBetk/OifW/tvB43VHQ==",
            "dependencies": {
              "host": "^1"
            }
          }
        }
      }
fix goes forward where every workspace with the copy has the finding [npm]:
  - given: 8SNuy7POo9kl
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
          "apps/a": {
            "version": "1.0.0"
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          }
        }
      }
  - given: Fquuxo9qoOUv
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
          "apps/a": {
            "version": "1.0.0"
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "modern": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
  - given: oz6Qtrt7daou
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "modern": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "1.0.0",
              "modern": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "1.0.0",
            "resolved": "http://<registry>/host/-/host-1.0.0.tgz",
            "integrity": "sha512-KdW1OtwS/sVXuNTl/zWD1Wn2PNZ0x8zYZ4uOuR7cEgda6b4OHoPakzrZvWT/iEM5ey9j0YLDr1fszHcAGRbnOQ=="
          },
          "node_modules/modern": {
            "version": "1.0.0",
            "resolved": "http://<registry>/modern/-/modern-1.0.0.tgz",
            "integrity": "sha512-2l+mFKN88zhnnEXpSofRdkYn4IqnMMDjQrTa1LLVLY8svhAJbok4Thy3ZckMlhdD/fkT2AoSZbwJ9WexlA46Og==",
            "peerDependencies": {
              "host": "^2.0.0"
            }
          }
        }
      }
fix goes back where every workspace with the copy has the finding [npm]:
  - given: 8SNuy7POo9kl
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
          "apps/a": {
            "version": "1.0.0"
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          }
        }
      }
  - given: zyz533OSDegP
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
          "apps/a": {
            "version": "1.0.0"
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "plug": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/plug": {
            "version": "1.0.0",
            "resolved": "http://<registry>/plug/-/plug-1.0.0.tgz",
            "integrity": "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==",
            "peerDependencies": {
              "host": "^1.0.0"
            }
          }
        }
      }
  - given: FC_oc5MiG0x5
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
          "apps/a": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "plug": "1.0.0"
            }
          },
          "apps/b": {
            "version": "1.0.0",
            "dependencies": {
              "host": "2.0.0",
              "plug": "1.0.0"
            }
          },
          "node_modules/a": {
            "resolved": "apps/a",
            "link": true
          },
          "node_modules/b": {
            "resolved": "apps/b",
            "link": true
          },
          "node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          },
          "node_modules/plug": {
            "version": "1.0.0",
            "resolved": "http://<registry>/plug/-/plug-1.0.0.tgz",
            "integrity": "sha512-9+7LdwYkSJ7ghhVLNJRr9+IzAOAm2lfZAd+qQAqcyTRRJ5h58YR+H2sqPkPgo/vlo/EuV7x2L/T/LMOFcEd2Qg==",
            "peerDependencies": {
              "host": "^1.0.0"
            }
          }
        }
      }
fix replaces the optional peer of a package that is hoisted away from its parent's copy [npm]:
  - given: ZwWie6Wk3IA3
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
              "carrier": "1.0.0",
              "walker": "1.0.0"
            }
          },
          "node_modules/carrier": {
            "version": "1.0.0",
            "resolved": "http://<registry>/carrier/-/carrier-1.0.0.tgz",
            "integrity": "sha512-FdeiPguC+y9Man6I9qGYrGoyxzAQXXuTdCGqPH+6r736NNA7ymkSC1T00Mkn5z9jEoSLL9rN6tyLYB1aNSd/dQ==",
            "dependencies": {
              "host": "1.2.0"
            }
          },
          "node_modules/finder": {
            "version": "1.0.0",
            "resolved": "http://<registry>/finder/-/finder-1.0.0.tgz",
            "integrity": "sha512-qI+FJUwR47qNwPixClc2s58yLWIwwDkTQel9hYrV4O6CrChwsyJFyIbt2z1VuLSbQtMB2JBj8XUvPzoZoUQSgg==",
            "peerDependencies": {
              "host": "^2"
            },
            "peerDependenciesMeta": {
              "host": {
                "optional": true
              }
            }
          },
          "node_modules/host": {
            "version": "1.2.0",
            "resolved": "http://<registry>/host/-/host-1.2.0.tgz",
            "integrity": "sha512-qqOi1a64CNlLFrVTpSfdbj5Zj/EJV65RD6KhErrrr3zzGrAQ4itLFSwwdtoYf5FqhE2O5ik9TInN0S4XykLYkA=="
          },
          "node_modules/walker": {
            "version": "1.0.0",
            "resolved": "http://<registry>/walker/-/walker-1.0.0.tgz",
            "integrity": "sha512-B5l+XXByr9iHeO8GBD0/+TSSSfqZI6VkWE5vCooSI2X/U5n42DtrNK/ynn6nf4ZGceCuPYbn+Hj3oosp/4JokQ==",
            "dependencies": {
              "finder": "^1",
              "host": "^2"
            }
          },
          "node_modules/walker/node_modules/host": {
            "version": "2.0.0",
            "resolved": "http://<registry>/host/-/host-2.0.0.tgz",
            "integrity": "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="
          }
        }
      }
fix replaces the optional peer of a package that is hoisted away from its parent's copy [bun]:
  - given: ZwWie6Wk3IA3
    lockfile: |
      {
        "lockfileVersion": 2,
        "configVersion": 1,
        "workspaces": {
          "": {
            "name": "app",
            "dependencies": {
              "carrier": "1.0.0",
              "walker": "1.0.0",
            },
          },
        },
        "packages": {
          "carrier": ["carrier@1.0.0", "http://<registry>/carrier/-/carrier-1.0.0.tgz", { "dependencies": { "host": "1.2.0" } }, "sha512-FdeiPguC+y9Man6I9qGYrGoyxzAQXXuTdCGqPH+6r736NNA7ymkSC1T00Mkn5z9jEoSLL9rN6tyLYB1aNSd/dQ=="],

          "finder": ["finder@1.0.0", "http://<registry>/finder/-/finder-1.0.0.tgz", { "peerDependencies": { "host": "^2" }, "optionalPeers": ["host"] }, "sha512-qI+FJUwR47qNwPixClc2s58yLWIwwDkTQel9hYrV4O6CrChwsyJFyIbt2z1VuLSbQtMB2JBj8XUvPzoZoUQSgg=="],

          "host": ["host@1.2.0", "http://<registry>/host/-/host-1.2.0.tgz", {}, "sha512-qqOi1a64CNlLFrVTpSfdbj5Zj/EJV65RD6KhErrrr3zzGrAQ4itLFSwwdtoYf5FqhE2O5ik9TInN0S4XykLYkA=="],

          "walker": ["walker@1.0.0", "http://<registry>/walker/-/walker-1.0.0.tgz", { "dependencies": { "finder": "^1", "host": "^2" } }, "sha512-B5l+XXByr9iHeO8GBD0/+TSSSfqZI6VkWE5vCooSI2X/U5n42DtrNK/ynn6nf4ZGceCuPYbn+Hj3oosp/4JokQ=="],

          "walker/host": ["host@2.0.0", "http://<registry>/host/-/host-2.0.0.tgz", {}, "sha512-KQ73QHz0+iQ4CwblwCvKTxtHHSNt9JicSAKM+Q+4lTkQ3R/1vh+IiHZxH/emvk4AOB4AyM3GjJ2evz+2aihk9Q=="],
        }
      }
