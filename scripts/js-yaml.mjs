// The part of js-yaml that is bundled. A `require` of the whole library would keep all of it.
export {
  COLLECTION_STYLE,
  EVENT_ID,
  FAILSAFE_SCHEMA,
  SCALAR_STYLE,
  YAMLException,
  getScalarValue,
  loadAll,
  mergeTag,
  parseEvents,
} from '../node_modules/js-yaml/dist/js-yaml.mjs';
