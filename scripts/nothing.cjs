// Stands in for the parts of a library that no bundle ever calls.
module.exports = {};
