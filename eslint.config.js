import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  {
    files: ['src/**/Assets/*.js'],
    languageOptions: { globals: { ...globals.browser, Plotly: 'readonly' } },
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: "A user's text must stay text." })),
      ],
    },
  },
];
